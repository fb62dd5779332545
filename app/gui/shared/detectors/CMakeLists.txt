chatter_room(gui_detectors QT WINDOW
    SOURCES band_learner.cpp calibration_dialog.cpp cut_table.cpp detector_tabs.cpp detectors_form.cpp
        method_card.cpp
    PUBLIC chatter::calibrate chatter::job_runner chatter::widgets
    PRIVATE chatter::gui_parts chatter::gui_devices)

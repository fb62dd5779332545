chatter_room(process
    SOURCES conflict.cpp edge_slices.cpp engagement.cpp keys.cpp machine_load.cpp materials.cpp parameters.cpp
        process_table.cpp rigid_force.cpp setup.cpp structure_edit.cpp values.cpp
        predicted_modes.cpp spindle_fit.cpp stick_out_gain.cpp tool_assembly.cpp tool_ring.cpp
        grit/grit.cpp
        milling/milling.cpp
        turning/turning.cpp
        wheel/wheel.cpp
    PUBLIC chatter::base chatter::dynamics
    PRIVATE chatter::wording fmt::fmt)

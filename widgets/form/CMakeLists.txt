chatter_room(form QT
    SOURCES parameter_row.h parameter_row.cpp setup_form.h setup_form.cpp slider_scale.cpp value_field.h value_field.cpp
    PUBLIC chatter::io chatter::widgets)

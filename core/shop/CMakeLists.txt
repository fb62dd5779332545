chatter_room(shop
    SOURCES chosen_tool.cpp composition.cpp cut_tracker.cpp shop.cpp shop_import.cpp shop_rows.cpp shop_schema.cpp
        shop_words.cpp
    PUBLIC chatter::setup_file chatter::detect
    PRIVATE chatter::session fmt::fmt)

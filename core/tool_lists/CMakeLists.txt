chatter_room(tool_lists
    SOURCES fusion_library.cpp linuxcnc_table.cpp list_builder.cpp shop_number.cpp tool_columns.cpp tool_list.cpp
        tool_list_csv.cpp tool_sheet.cpp tool_words.cpp
    PUBLIC chatter::shop
    PRIVATE chatter::formats fmt::fmt nlohmann_json::nlohmann_json)

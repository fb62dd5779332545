option(CHATTER_UNITY "Compile each room's files several at a time, which halves a first build" ON)

# chatter_shared_headers(NAME LIBRARIES... HEADERS...): other libraries' headers, compiled once for many targets.
# None is the project's own, so no edit makes them stale.
function(chatter_shared_headers name)
    cmake_parse_arguments(PARSE_ARGV 1 shared "" "" "LIBRARIES;HEADERS")
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/${name}.cpp" CONTENT "")
    add_library(${name} OBJECT "${PROJECT_BINARY_DIR}/${name}.cpp")
    target_link_libraries(${name} PRIVATE ${shared_LIBRARIES})
    target_precompile_headers(${name} PRIVATE ${shared_HEADERS})
    # This changes a predefined macro, so the headers and their users have to agree on it.
    target_compile_options(${name} PRIVATE -Wpedantic)
    set_target_properties(${name} PROPERTIES SHARED_LIBRARIES "${shared_LIBRARIES}")
endfunction()

function(chatter_use_shared_headers target name)
    get_target_property(libraries ${name} SHARED_LIBRARIES)
    target_link_libraries(${target} PRIVATE ${libraries})
    target_compile_options(${target} PRIVATE -Wpedantic)
    target_precompile_headers(${target} REUSE_FROM ${name})
endfunction()

set(chatterStandardHeaders
    <algorithm> <array> <atomic> <chrono> <cmath> <complex> <condition_variable> <deque> <filesystem> <fstream>
    <functional> <map> <memory> <mutex> <numeric> <optional> <set> <span> <stop_token> <string> <thread>
    <variant> <vector> <fmt/format.h>)
set(chatterWindowHeaders
    <QAction> <QApplication> <QBoxLayout> <QCheckBox> <QComboBox> <QDialog> <QFileDialog> <QLabel> <QLineEdit>
    <QMenu> <QMessageBox> <QMouseEvent> <QPainter> <QPushButton> <QSettings> <QTabWidget> <QTimer> <QToolButton>)
chatter_shared_headers(standard_headers LIBRARIES fmt::fmt HEADERS ${chatterStandardHeaders})
chatter_shared_headers(window_headers
    LIBRARIES fmt::fmt Qt6::Widgets HEADERS ${chatterStandardHeaders} ${chatterWindowHeaders})

# chatter_room(NAME [QT] [WINDOW] [SOURCES ...] [PUBLIC ...] [PRIVATE ...])
#
# Makes the current folder the static library chatter::NAME. Its headers are included by their path
# from the top ("core/signal/fft.h") through a link that only its dependants can see, so including a
# room that is not linked fails to build. It can link only rooms defined before it, so no arrow runs upwards.
# QT runs moc on its headers. WINDOW says that it uses Qt Widgets.
function(chatter_room name)
    cmake_parse_arguments(PARSE_ARGV 1 room "QT;WINDOW" "" "SOURCES;PUBLIC;PRIVATE")
    foreach(library IN LISTS room_PUBLIC room_PRIVATE)
        if(NOT TARGET ${library})
            message(FATAL_ERROR "The room ${name} cannot use ${library}, which does not lie below it.")
        endif()
    endforeach()

    file(RELATIVE_PATH place "${PROJECT_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}")
    set(door "${PROJECT_BINARY_DIR}/rooms/${name}")
    cmake_path(GET place PARENT_PATH parent)
    file(MAKE_DIRECTORY "${door}/${parent}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${door}/${place}" SYMBOLIC)

    set(target chatter_${name})
    if(room_SOURCES)
        add_library(${target} STATIC ${room_SOURCES})
        target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${door}>")
        target_link_libraries(${target} PUBLIC ${room_PUBLIC} PRIVATE ${room_PRIVATE})
        set_target_properties(${target} PROPERTIES
            AUTOMOC ${room_QT} UNITY_BUILD ${CHATTER_UNITY} UNITY_BUILD_BATCH_SIZE 8)
        if(room_WINDOW)
            chatter_use_shared_headers(${target} window_headers)
        else()
            chatter_use_shared_headers(${target} standard_headers)
        endif()
        chatter_strict_warnings(${target})
    else()
        add_library(${target} INTERFACE)
        target_include_directories(${target} INTERFACE "$<BUILD_INTERFACE:${door}>")
        target_link_libraries(${target} INTERFACE ${room_PUBLIC})
    endif()
    add_library(chatter::${name} ALIAS ${target})
endfunction()

# chatter_program(NAME MAIN LIBRARIES...): a program that ships, in bin/ of the build folder.
function(chatter_program name main)
    add_executable(${name} ${main})
    target_link_libraries(${name} PRIVATE ${ARGN})
    set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
    chatter_strict_warnings(${name})
endfunction()

# Provides Qwt::Qwt for Qt 6: the system's if there is one, else a build cached outside the checkout.
find_library(QWT_LIBRARY NAMES qwt-qt6 qwt6-qt6)
find_path(QWT_INCLUDE_DIR qwt_plot.h PATH_SUFFIXES qwt-qt6 qt6/qwt qwt6-qt6 qwt)

if(QWT_LIBRARY AND QWT_INCLUDE_DIR)
    set(qwtLibrary "${QWT_LIBRARY}")
    set(qwtHeaders "${QWT_INCLUDE_DIR}")
else()
    if(NOT "$ENV{XDG_CACHE_HOME}" STREQUAL "")
        set(userCache "$ENV{XDG_CACHE_HOME}")
    else()
        set(userCache "$ENV{HOME}/.cache")
    endif()
    # Another choice of Qwt's parts is another build.
    set(qwtRecipe "${PROJECT_SOURCE_DIR}/packaging/qwt/CMakeLists.txt")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${qwtRecipe}")
    file(SHA256 "${qwtRecipe}" qwtHash)
    string(SUBSTRING "${qwtHash}" 0 8 qwtHash)
    set(qwtPrefix "${userCache}/chatterscope/qwt-6.3.0-qt${Qt6_VERSION}-${qwtHash}")
    if(NOT EXISTS "${qwtPrefix}/lib/libqwt.a")
        execute_process(COMMAND bash "${PROJECT_SOURCE_DIR}/packaging/qwt/build-qwt.sh" "${qwtPrefix}"
                        COMMAND_ERROR_IS_FATAL ANY)
    endif()
    set(qwtLibrary "${qwtPrefix}/lib/libqwt.a")
    set(qwtHeaders "${qwtPrefix}/include/qwt")
endif()

add_library(Qwt::Qwt UNKNOWN IMPORTED)
set_target_properties(Qwt::Qwt PROPERTIES
    IMPORTED_LOCATION "${qwtLibrary}"
    INTERFACE_INCLUDE_DIRECTORIES "${qwtHeaders}"
    INTERFACE_LINK_LIBRARIES "Qt6::Widgets;Qt6::Concurrent;Qt6::PrintSupport;Qt6::Svg")

# Builds Qwt's sources as a static library against Qt 6. Run by build-qwt.sh.
cmake_minimum_required(VERSION 3.25)
project(QwtForQt6 LANGUAGES CXX)

set(QWT_SOURCE_DIR "" CACHE PATH "The unpacked Qwt release")
find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Concurrent PrintSupport Svg)

# The parts that the plots use, and what those need. A missing one shows as an undefined symbol.
set(sources
    abstract_legend abstract_scale_draw clipper color_map dyngrid_layout graphic interval legend legend_data
    legend_label null_paintdevice painter painter_command plot plot_abstract_canvas plot_axis plot_canvas plot_dict
    plot_grid plot_item plot_layout plot_renderer scale_div scale_draw scale_engine scale_map scale_widget text
    text_engine text_label transform)
list(TRANSFORM sources REPLACE "(.+)" "${QWT_SOURCE_DIR}/src/qwt_\\1.cpp")
file(GLOB headers "${QWT_SOURCE_DIR}/src/*.h")

add_library(qwt STATIC "${QWT_SOURCE_DIR}/src/qwt.cpp" ${sources})
set_target_properties(qwt PROPERTIES AUTOMOC ON POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(qwt PRIVATE QWT_MOC_INCLUDE=1 QWT_NO_OPENGL)
target_compile_options(qwt PRIVATE -w)
target_precompile_headers(qwt PRIVATE <QWidget> <QPainter> <QPainterPath> <QEvent> <QDebug>)
target_link_libraries(qwt PRIVATE Qt6::Widgets Qt6::Concurrent Qt6::PrintSupport Qt6::Svg)

install(TARGETS qwt ARCHIVE DESTINATION lib)
install(FILES ${headers} DESTINATION include/qwt)
install(FILES "${QWT_SOURCE_DIR}/COPYING" DESTINATION share/qwt)

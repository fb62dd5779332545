# Builds Qwt's sources as a static library against Qt 6. Run by build-qwt.sh.
cmake_minimum_required(VERSION 3.25)
project(QwtForQt6 LANGUAGES CXX)

set(QWT_SOURCE_DIR "" CACHE PATH "The unpacked Qwt release")
find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Concurrent PrintSupport Svg)

file(GLOB sources "${QWT_SOURCE_DIR}/src/*.cpp")
file(GLOB headers "${QWT_SOURCE_DIR}/src/*.h")
list(FILTER sources EXCLUDE REGEX "qwt_plot_(gl|opengl_)canvas")
list(FILTER headers EXCLUDE REGEX "qwt_plot_(gl|opengl_)canvas")

add_library(qwt STATIC ${sources} ${headers})
set_target_properties(qwt PROPERTIES AUTOMOC ON POSITION_INDEPENDENT_CODE ON)
target_compile_definitions(qwt PRIVATE QWT_MOC_INCLUDE=1 QWT_NO_OPENGL)
target_compile_options(qwt PRIVATE -w)
target_precompile_headers(qwt PRIVATE <QWidget> <QPainter> <QPainterPath> <QEvent> <QDebug>)
target_link_libraries(qwt PRIVATE Qt6::Widgets Qt6::Concurrent Qt6::PrintSupport Qt6::Svg)

install(TARGETS qwt ARCHIVE DESTINATION lib)
install(FILES ${headers} DESTINATION include/qwt)
install(FILES "${QWT_SOURCE_DIR}/COPYING" DESTINATION share/qwt)

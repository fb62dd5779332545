# Language level, warnings, and the compiler cache and linker where they are installed.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# moc reads only headers, so it need not wait for libraries.
set(CMAKE_AUTOGEN_ORIGIN_DEPENDS OFF)
# Qt 6.4's moc cannot parse <numbers>, and passes over it if its include guard is defined.
set(CMAKE_AUTOMOC_MOC_OPTIONS -D_GLIBCXX_NUMBERS)

option(CHATTER_WARNINGS_AS_ERRORS "Fail the build on a warning in the product's source" OFF)

add_compile_definitions(QT_NO_CAST_FROM_ASCII QT_NO_CAST_TO_ASCII QT_NO_CAST_FROM_BYTEARRAY
                        QT_NO_NARROWING_CONVERSIONS_IN_CONNECT QT_NO_KEYWORDS)
# No code reads errno after a mathematical function, and setting it blocks vectorisation.
add_compile_options(-fno-math-errno)

function(chatter_strict_warnings target)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wold-style-cast -Wnon-virtual-dtor
        -Woverloaded-virtual -Wimplicit-fallthrough -Wformat=2
        # Designated initialisers leave members at their defaults on purpose.
        -Wno-missing-field-initializers
        # It takes the files of a unity build for headers.
        $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>
        $<$<BOOL:${CHATTER_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

find_program(CCACHE_PROGRAM ccache)
if(CCACHE_PROGRAM AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # The base folder lets clones in different places share one cache. The rest lets it hold what is built
    # with precompiled headers, and spares it a run of the preprocessor.
    set(CMAKE_CXX_COMPILER_LAUNCHER env "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_DEPEND=1
        CCACHE_SLOPPINESS=pch_defines,time_macros "${CCACHE_PROGRAM}")
    add_compile_options("$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=mold CHATTER_HAVE_MOLD)
if(CHATTER_HAVE_MOLD)
    add_link_options(-fuse-ld=mold)
endif()

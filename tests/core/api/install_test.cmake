# Installs into a new folder, moves it, builds the installed example against it, and runs that.
cmake_minimum_required(VERSION 3.25)
set(work "${BUILD}/tests/core/api/installed")
set(prefix "${work}/moved prefix")
file(REMOVE_RECURSE "${work}")

function(run)
    execute_process(COMMAND ${ARGN} WORKING_DIRECTORY "${work}" OUTPUT_VARIABLE output COMMAND_ERROR_IS_FATAL ANY)
    set(output "${output}" PARENT_SCOPE)
endfunction()

file(MAKE_DIRECTORY "${work}")
run("${CMAKE_COMMAND}" --install "${BUILD}" --prefix "${work}/prefix")
file(RENAME "${work}/prefix" "${prefix}")
run("${CMAKE_COMMAND}" -S "${prefix}/share/doc/chatterscope/examples/library" -B example -G "${GENERATOR}"
    "-DCMAKE_PREFIX_PATH=${prefix}" "-DCMAKE_CXX_COMPILER=${COMPILER}"
    "-DCMAKE_CXX_FLAGS=${FLAGS} -Wall -Wextra -Wpedantic -Werror")
run("${CMAKE_COMMAND}" --build example)

# One mode turns stably up to 2 k ζ (1 + ζ) / K_f = 0.607 mm at the worst speed, and 1000 rpm is near one.
# There the tone has about 40 waves a revolution.
set(setup "${prefix}/share/doc/chatterscope/examples/turning-bar-30.toml")
run("${prefix}/bin/chatterscope-cli" simulate "${setup}" --rpm 1000 --depth 2 --seconds 4 --out cut.wav)
run("${work}/example/chatterscope-example" "${setup}" cut.wav 1000)
if(NOT output MATCHES "Chatter; speed will not cure it\nStable up to 0\\.6[0-9]* mm")
    message(FATAL_ERROR "The example printed: ${output}")
endif()

run(desktop-file-validate "${prefix}/share/applications/org.chatterscope.ChatterScope.desktop")
file(READ "${prefix}/share/man/man1/chatterscope-cli.1" page)
if(NOT page MATCHES "\\.SS detect\n")
    message(FATAL_ERROR "The manual page lacks the command detect")
endif()

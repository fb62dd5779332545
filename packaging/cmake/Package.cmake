# The Debian package that `./dev package` writes.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME chatterscope)
set(CPACK_PACKAGE_CONTACT "ChatterScope maintainers <maintainers@chatterscope.invalid>" CACHE STRING
    "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workbench for machining chatter")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"Detects chatter in milling, turning and grinding, and advises a spindle speed.
Fits modes to a tap test, draws stability lobes, and reviews recorded sessions.

Holds the window, the command line, and the core as a C++ library.")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_SOURCE_DIR}/build/package")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PRE_BUILD_SCRIPTS "${PROJECT_SOURCE_DIR}/packaging/debian/finish.cmake")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_COMPRESSION_TYPE xz)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
    "${PROJECT_SOURCE_DIR}/packaging/debian/shlibs" "${PROJECT_SOURCE_DIR}/packaging/debian/triggers")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What no linker sees: Qt's plugins for displays, and a font for the text of charts and reports.
string(REGEX MATCH "^[0-9]+" avformatMajor "${FFMPEG_libavformat_VERSION}")
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, fonts-dejavu-core, libavformat${avformatMajor}")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "qt6-wayland, shared-mime-info")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS bluez)
include(CPack)

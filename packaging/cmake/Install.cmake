# What `cmake --install` writes. The component "library" is the core alone; "programs" is the rest.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(packageDir "${CMAKE_INSTALL_LIBDIR}/cmake/ChatterScope")
set(docDir "${CMAKE_INSTALL_DATADIR}/doc/chatterscope")
set(desktop "${PROJECT_SOURCE_DIR}/packaging/desktop")
set(applicationId org.chatterscope.ChatterScope)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
install(TARGETS chatterscope_core EXPORT ChatterScopeTargets FILE_SET HEADERS
        INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
install(EXPORT ChatterScopeTargets NAMESPACE ChatterScope:: DESTINATION "${packageDir}")
write_basic_package_version_file(ChatterScopeConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES packaging/cmake/ChatterScopeConfig.cmake "${PROJECT_BINARY_DIR}/ChatterScopeConfigVersion.cmake"
        DESTINATION "${packageDir}")
install(DIRECTORY core/api/example/ DESTINATION "${docDir}/examples/library")

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME programs)
install(TARGETS chatterscope chatterscope-cli)
install(FILES "${desktop}/${applicationId}.desktop" DESTINATION "${CMAKE_INSTALL_DATADIR}/applications")
install(FILES "${desktop}/${applicationId}.xml" DESTINATION "${CMAKE_INSTALL_DATADIR}/mime/packages")
install(FILES "${desktop}/${applicationId}.metainfo.xml" DESTINATION "${CMAKE_INSTALL_DATADIR}/metainfo")
install(FILES resources/icons/chatterscope.svg DESTINATION "${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps")
install(FILES "${desktop}/chatterscope.1" "${PROJECT_BINARY_DIR}/app/cli/chatterscope-cli.1"
        DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
install(FILES README.md packaging/debian/copyright DESTINATION "${docDir}")
install(DIRECTORY docs DESTINATION "${docDir}")
install(DIRECTORY resources/examples/ DESTINATION "${docDir}/examples")

# The notices of the libraries whose code is compiled in, as Debian's packages and Qwt's build hold them.
# Boost asks for none in a binary.
set(licences "${docDir}/licences")
install(FILES "${qwtPrefix}/share/qwt/COPYING" DESTINATION "${licences}" RENAME qwt OPTIONAL)
foreach(package libcli11-dev libeigen3-dev nlohmann-json3-dev)
    install(FILES /usr/share/doc/${package}/copyright DESTINATION "${licences}" RENAME ${package} OPTIONAL)
endforeach()

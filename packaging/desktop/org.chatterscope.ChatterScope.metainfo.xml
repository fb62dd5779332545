<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.chatterscope.ChatterScope</id>
  <name>ChatterScope</name>
  <summary>Detect machining chatter and find stable spindle speeds</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-2.0-or-later</project_license>
  <description>
    <p>
      ChatterScope listens to a milling, turning or grinding cut through a vibration, force or sound signal. It
      says at a glance whether the cut chatters, and gives the spindle speed to change to.
    </p>
    <p>
      It also fits a machine's modes to a tap test, draws stability lobes, and reviews recorded sessions.
    </p>
  </description>
  <launchable type="desktop-id">org.chatterscope.ChatterScope.desktop</launchable>
  <provides>
    <binary>chatterscope</binary>
    <binary>chatterscope-cli</binary>
    <mediatype>application/x-chatterscope-session</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
</component>

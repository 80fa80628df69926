<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-netstrata-workspace">
    <comment>Netstrata workspace</comment>
    <sub-class-of type="application/zip"/>
    <icon name="netstrata"/>
    <glob pattern="*.netstrata"/>
  </mime-type>
</mime-info>

<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-porowave-result">
    <comment>Porowave result</comment>
    <icon name="porowave"/>
    <glob pattern="*.pwr"/>
    <magic><match type="string" offset="0" value="POROWAVE"/></magic>
  </mime-type>
  <!-- Told from other TOML files by its content. -->
  <mime-type type="application/x-porowave-scenario">
    <comment>Porowave scenario</comment>
    <icon name="porowave"/>
    <sub-class-of type="application/toml"/>
    <glob pattern="*.toml" weight="40"/>
    <magic>
      <match type="string" offset="0:2000" value="[domain]">
        <match type="string" offset="0:2500" value="duration_myr"/>
      </match>
    </magic>
  </mime-type>
</mime-info>

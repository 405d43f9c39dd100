#!/bin/sh
# Puts LotSched in this user's menu, and lets it open .lotsched files. With --remove, takes it out again.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/lotsched.desktop
kind=$data/mime/packages/lotsched.xml
icon=$data/icons/hicolor/256x256/apps/lotsched.png

if [ "${1:-}" = --remove ]; then
    rm -f "$entry" "$kind" "$icon"
    outcome="LotSched is out of the menu."
else
    mkdir -p "$(dirname "$entry")" "$(dirname "$kind")" "$(dirname "$icon")"
    cp -f "$here/lotsched.png" "$icon"
    # A desktop entry gives these characters a meaning, even in quotes.
    program=$(printf '%s' "$here/lotsched-app" | sed 's/[\\"`$]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    cat >"$entry" <<END
[Desktop Entry]
Type=Application
Name=LotSched
Comment=Plan what to make, how much and when
Exec="$program" %f
Icon=lotsched
Categories=Office;
MimeType=application/x-lotsched;
StartupWMClass=LotSched
END
    cat >"$kind" <<END
<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-lotsched">
    <comment>LotSched plan</comment>
    <icon name="lotsched"/>
    <glob pattern="*.lotsched"/>
  </mime-type>
</mime-info>
END
    outcome="LotSched is in the menu, and opens .lotsched files."
fi

if command -v update-mime-database >/dev/null && [ -d "$data/mime" ]; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database >/dev/null && [ -d "$data/applications" ]; then
    update-desktop-database "$data/applications"
fi
echo "$outcome"

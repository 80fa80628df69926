#!/bin/sh
# Puts this bundle in the user's application menu, and lets it open .netstrata files.
set -eu
bundle=$(cd "$(dirname "$0")" && pwd)
share=${XDG_DATA_HOME:-$HOME/.local/share}

mkdir -p "$share/applications" "$share/mime/packages" "$share/icons/hicolor/scalable/apps"
cp "$bundle/netstrata.svg" "$share/icons/hicolor/scalable/apps/"
cp "$bundle/netstrata-workspace.xml" "$share/mime/packages/"
{
    grep -v '^Exec=' "$bundle/netstrata.desktop"
    printf 'Exec="%s/netstrata" %%f\n' "$bundle"
} >"$share/applications/netstrata.desktop"
if command -v update-mime-database >/dev/null; then update-mime-database "$share/mime"; fi
if command -v update-desktop-database >/dev/null; then update-desktop-database "$share/applications"; fi
echo "Netstrata is in your application menu."

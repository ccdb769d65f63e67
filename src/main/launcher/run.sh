# Starts the jar with the script's arguments. The script that sources this has set: jar, options
# (the folder of jvm.options), samples (that of the images), and cache (one for class archives).
# shellcheck shell=sh disable=SC2154

java=${JAVA_HOME:+$JAVA_HOME/bin/}java

need_java() {
  echo "diffeoj: $1 Install Java 17 or later, or set JAVA_HOME." >&2
  exit 1
}

# Lets a small registration record the classes that it loads; later runs start from that archive.
# The images are unrelated, so that every way to match them is tried. An empty archive marks a Java
# that cannot make one.
archive_classes() {
  mkdir -p "$cache" && work=$(mktemp -d "$cache/training.XXXXXX") || return 0
  trap 'rm -rf "$work"; exit 130' INT TERM HUP
  find "$cache" -name '*.jsa' -mtime +30 -exec rm -f {} +
  "$java" "@$options/jvm.options" "@$options/short-run.options" \
    -XX:ArchiveClassesAtExit="$work/classes" -jar "$jar" register \
    "$samples/tissue-reference.tif" "$samples/series.tif" --out "$work/out" || rm -f "$work/classes"
  touch "$work/classes" && mv -f "$work/classes" "$archive"
  rm -rf "$work"
}

command -v "$java" >/dev/null || need_java "Java was not found."

# In an ASCII locale, Java cannot open a path with accents.
case $(locale charmap 2>/dev/null) in
  ANSI_X3.4-1968 | US-ASCII | '') export LC_ALL=C.UTF-8 ;;
esac

# An archive serves only the Java and the jar that made it.
# shellcheck disable=SC2012
archive=$cache/$(ls -lLi "$(command -v "$java")" "$jar" | cksum | tr ' ' -).jsa
if [ ! -f "$archive" ]; then
  case $("$java" -version 2>&1) in
    *'version "'[1-9][.\"]* | *'version "1'[0-6][.\"]*) need_java "This Java is too old." ;;
  esac
  archive_classes </dev/null >/dev/null 2>&1 || :
fi

# In a job of many images, even middling arrays outlive a young collection. A group of frames fits
# a larger young generation, which a heap that the user has limited may not afford.
case ${1:-}:${JAVA_OPTS:-} in
  batch:* | series:*-Xmx*) JAVA_OPTS="-XX:PretenureSizeThreshold=256k ${JAVA_OPTS:-}" ;;
  series:*) JAVA_OPTS="-Xmn240m -XX:SurvivorRatio=1 ${JAVA_OPTS:-}" ;;
esac
set -- -jar "$jar" "$@"
if [ -s "$archive" ]; then set -- -XX:SharedArchiveFile="$archive" "$@"; fi
# The JVM refuses to start with two collectors.
case ${JAVA_OPTS:-} in *-XX:+Use*GC*) JAVA_OPTS="-XX:-UseSerialGC $JAVA_OPTS" ;; esac
set -f
# shellcheck disable=SC2086
exec "$java" "@$options/jvm.options" "@$options/short-run.options" ${JAVA_OPTS:-} "$@"

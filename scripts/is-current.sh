# Sourced rather than run, since another process would slow every launch.

# Whether the optimised program in the checkout $1 is there, and no older than any of its sources.
is_current() {
  [ -e "$1/artifacts/exchange/built" ] &&
    [ -z "$(find "$1/src" "$1/hocon" "$1"/Directory.*.props "$1"/scripts/precompile* \
      -newer "$1/artifacts/exchange/built" -print -quit)" ]
}

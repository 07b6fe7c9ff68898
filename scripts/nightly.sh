#!/usr/bin/env bash
# The steps of the nightly workflow. Parts run side by side, each into parts/NAME, and succeed
# whatever they find; merge gives the verdict, and updates the corpus.
set -Eeuo pipefail
trap 'exit 2' ERR
usage='usage: nightly.sh shard I/N [FUZZ_ARG...] | engine native|go-fuzz|libfuzzer [REGEXP] | merge | local N [FUZZ_ARG...]'

root=$(cd "$(dirname "$0")/.." && pwd)
night=${NIGHTLY_DIR:-reports/out/nightly}
seconds=${NIGHTLY_SECONDS:-60}
seed=${NIGHTLY_SEED:-$(date +%s)}
baseline=${NIGHTLY_BASELINE:-$root/.github/nightly-baseline.txt}
bytesmith=$night/bin/bytesmith

die() {
  echo "nightly.sh: $1" >&2
  exit 2
}

build() {
  mkdir -p -- "$night"/{bin,corpus,parts}
  go build -C "$root" -o "$(cd -- "$night" && pwd)/bin/" ./cmd/bytesmith
}

# begin NAME empties a part's directory, and sets $part to it.
begin() {
  part=$night/parts/$1
  rm -rf -- "$part"
  mkdir -p -- "$part"
}

shard() {
  [[ ${1:-} =~ ^([0-9]+)/[0-9]+$ ]] || die "$usage"
  begin "shard-${BASH_REMATCH[1]}"
  "$bytesmith" fuzz --shard "$1" --seed "$seed" --time "${seconds}s" --corpus "$night/corpus" \
    --baseline "$baseline" --out "$part" "${@:2}" || [[ $? == 1 ]]
}

engine() {
  # A share for each of the 30 targets. go-fuzz needs 10 seconds, and Go's fuzzer is
  # taken to do 2,000 executions a second.
  local share=$((seconds > 300 ? seconds / 30 : 10)) run
  case ${1:-} in
  native) run=("$root/scripts/fuzz-native.sh" -n $((share * 2000))) ;;
  go-fuzz) run=("$root/scripts/fuzz-gofuzz.sh" -t "$share") ;;
  libfuzzer) run=("$root/scripts/fuzz-gofuzz.sh" -l -t "$share") ;;
  *) die "$usage" ;;
  esac
  mkdir -p -- "$night/corpus"
  begin "$1"
  "${run[@]}" -c "$night/corpus" -b "$baseline" -o "$part" "${@:2}" || [[ $? == 1 ]]
}

# A part that died must neither cost the others their report nor pass for a quiet night.
merge() {
  local whole=() missing=() status=0
  shopt -s nullglob
  for part in "$night"/parts/*; do
    if [[ -f $part/report.json ]]; then whole+=("$part"); else missing+=("${part##*/}"); fi
  done
  ((${#whole[@]})) || die "no part in $night/parts has a report"
  rm -rf -- "$night/report"
  "$bytesmith" merge "${whole[@]}" --baseline "$baseline" --out "$night/report" || status=$?
  ((status < 2)) || exit 2
  [[ -z ${GITHUB_STEP_SUMMARY:-} ]] || cat "$night/report/summary.md" >>"$GITHUB_STEP_SUMMARY"
  if [[ -d $night/report/corpus ]]; then
    cp -R "$night/report/corpus/." "$night/corpus"
    rm -r -- "$night/report/corpus"
  fi
  "$bytesmith" corpus prune "$night/corpus"
  ((${#missing[@]} == 0)) || die "these parts left no report: ${missing[*]}"
  exit "$status"
}

all_shards() {
  [[ ${1:-} =~ ^[1-9][0-9]*$ ]] || die "$usage"
  local i
  rm -rf -- "$night/parts"
  for ((i = 1; i <= $1; i++)); do
    shard "$i/$1" --jobs 1 "${@:2}" >/dev/null &
  done
  wait
  merge
}

[[ $seconds =~ ^[1-9][0-9]*$ ]] || die 'NIGHTLY_SECONDS must be a whole number above zero'
case ${1:-} in
shard) build; shard "${@:2}" ;;
engine) engine "${@:2}" ;;
merge) build; merge ;;
local) build; all_shards "${@:2}" ;;
*) die "$usage" ;;
esac

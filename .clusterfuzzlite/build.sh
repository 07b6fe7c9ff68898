#!/bin/bash -eu
exec scripts/build-libfuzzer.sh "$OUT"

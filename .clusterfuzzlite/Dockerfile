FROM gcr.io/oss-fuzz-base/base-builder
# go-fuzz-build compiles outside any module, where Go does not fetch a newer toolchain.
COPY --from=golang:1.26 /usr/local/go /usr/local/go
ENV PATH=/usr/local/go/bin:$PATH
COPY . $SRC/bytesmith
COPY .clusterfuzzlite/build.sh $SRC/
WORKDIR $SRC/bytesmith

# From the repository's root: docker build -f deploy/Dockerfile -t bytesmith .
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
RUN CGO_ENABLED=0 go build -trimpath -o /out/ ./cmd/bytesmith

# It has a shell and a C library, so that an image built on it can add a target.
FROM debian:stable-slim
COPY --from=build /out/bytesmith /usr/local/bin/
USER 65532:65532
ENTRYPOINT ["bytesmith"]

FROM gcr.io/oss-fuzz-base/base-builder-rust
COPY . $SRC/slimwire
WORKDIR $SRC/slimwire
COPY .clusterfuzzlite/build.sh $SRC/

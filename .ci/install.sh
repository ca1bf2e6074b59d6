#!/bin/sh
# Installs netpipe both ways that the README gives, and runs the main job with each, outside the checkout.
# It tests the last commit, and the archives that make dist left.
set -eu
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd dist && sha256sum --check --quiet SHA256SUMS)
cd "$work"
mkdir archive
tar -xzf "$checkout"/dist/netpipe-*-"$(go env GOOS)-$(go env GOARCH)".tar.gz -C archive --strip-components 1

git clone --quiet "file://$checkout" clone
(cd clone && env -u CGO_ENABLED GOBIN="$work/source" go install ./cmd/netpipe)

# As a library, the way that docs/library.md gives.
mkdir user
printf 'module user\n\ngo 1.26.0\n\nrequire netpipe v0.0.0\n\nreplace netpipe => ../clone\n' >user/go.mod
cp clone/go.sum clone/pipeline/example_test.go user
(cd user && GOPROXY=off go test -mod=mod .)
rm -rf clone

for way in archive source; do
	cd "$work/$way"
	./netpipe sample samples
	./netpipe matrix samples/town/streets.geojson -z samples/town/zones.geojson -o town.parquet
done
"$work/archive/netpipe" diff "$work/archive/town.parquet" "$work/source/town.parquet" --fail-above 0

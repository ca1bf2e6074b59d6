#!/bin/sh
# Builds a static archive for each OS/ARCH given, and their checksums, in dist/.
set -eu
export CGO_ENABLED=0
version=$(go run ./cmd/netpipe --version | sed 's/.* //; s/+.*//')
rm -rf dist
for platform; do
	os=${platform%/*} arch=${platform#*/}
	name=netpipe-$version-$os-$arch
	mkdir -p "dist/$name"
	GOOS=$os GOARCH=$arch go build -trimpath -tags urfave_cli_no_docs -ldflags '-s -w' -o "dist/$name/" ./cmd/netpipe
	cp -R README.md CONTRIBUTING.md docs "dist/$name"
	(
		cd dist
		if [ "$os" = windows ]; then zip -qr "$name.zip" "$name"; else tar -czf "$name.tar.gz" "$name"; fi
		rm -r "$name"
	)
done
cd dist
if command -v sha256sum >/dev/null; then sha256sum netpipe-*; else shasum -a 256 netpipe-*; fi >SHA256SUMS
cat SHA256SUMS

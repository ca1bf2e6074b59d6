package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"netpipe/network"
)

// CheckTarget reports whether a decomposition may be stored at a path: one that
// is free, an empty folder, or an older decomposition.
func CheckTarget(path string) error {
	entries, err := os.ReadDir(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && (len(entries) == 0 || Is(path)) {
		return nil
	}
	return &network.Error{File: path, Problem: "it is already there, and is not a stored decomposition", Remedy: "name a new folder"}
}

// replaceFolder has fill write a hidden folder beside path, then puts that in its
// place. Files of the user's own that were in the old folder move to the new.
func replaceFolder(path string, fill func(draft string) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	path, err := filepath.Abs(path)
	if err != nil {
		return err
	}
	holder, err := os.MkdirTemp(filepath.Dir(path), ".netpipe-*")
	if err != nil {
		return err
	}
	defer os.Remove(holder)
	draft := filepath.Join(holder, "draft") // unlike its private holder, it gets the usual permissions
	if err := os.Mkdir(draft, 0o777); err != nil {
		return err
	}
	defer removeOwn(draft)
	if err := fill(draft); err != nil {
		return err
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return os.Rename(draft, path)
	}
	if err := exchange(draft, path); err != nil {
		return err
	}
	old, err := os.ReadDir(draft)
	for _, entry := range old {
		if name := entry.Name(); !slices.Contains(ownFiles(), name) {
			err = errors.Join(err, os.Rename(filepath.Join(draft, name), filepath.Join(path, name)))
		}
	}
	return err
}

// removeOwn removes a decomposition, and its folder if nothing else is in it.
func removeOwn(folder string) {
	for _, name := range ownFiles() {
		os.Remove(filepath.Join(folder, name))
	}
	os.Remove(folder)
}

// exchangeInSteps swaps two folders by way of a third name.
func exchangeInSteps(draft, path string) error {
	aside := draft + ".old"
	if err := os.Rename(path, aside); err != nil {
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return errors.Join(err, os.Rename(aside, path))
	}
	return os.Rename(aside, draft)
}

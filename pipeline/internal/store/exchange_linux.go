package store

import "golang.org/x/sys/unix"

// exchange swaps two folders, in one step where the file system can.
func exchange(draft, path string) error {
	if unix.Renameat2(unix.AT_FDCWD, draft, unix.AT_FDCWD, path, unix.RENAME_EXCHANGE) == nil {
		return nil
	}
	return exchangeInSteps(draft, path)
}

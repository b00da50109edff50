package cluster

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

// shieldFromKeyboard keeps Ctrl-C from a client, which must live to name or cancel the job.
func shieldFromKeyboard(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// heldElsewhere tries to lock f.
func heldElsewhere(f *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	return windows.LockFileEx(windows.Handle(f.Fd()), flags, 0, 1, 0, new(windows.Overlapped)) == windows.ERROR_LOCK_VIOLATION
}

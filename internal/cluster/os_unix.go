//go:build unix

package cluster

import (
	"os"
	"os/exec"
	"syscall"
)

// shieldFromKeyboard keeps Ctrl-C from a client, which must live to name or cancel the job.
func shieldFromKeyboard(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// heldElsewhere tries to lock f. Some cluster file systems have no locks, and that is no obstacle.
func heldElsewhere(f *os.File) bool {
	return syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == syscall.EWOULDBLOCK
}

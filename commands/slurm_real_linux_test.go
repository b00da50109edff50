package commands

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A testCluster is a private Slurm, and a sigma built for its tasks to run.
type testCluster struct {
	program, dir string
	env          []string
}

func startCluster(t *testing.T) testCluster {
	for _, program := range []string{"sbatch", "slurmctld", "slurmd", "munged"} {
		if _, err := exec.LookPath(program); err != nil {
			if _, err := exec.LookPath("/usr/sbin/" + program); err != nil {
				t.Skipf("Slurm is not installed: there is no %s", program)
			}
		}
	}
	if os.Geteuid() != 0 {
		t.Skip("Slurm's daemons need root")
	}
	top := t.TempDir()
	k := testCluster{program: filepath.Join(top, "sigma"), dir: filepath.Join(top, "it's 100%a $HOME")}
	folder := filepath.Join(top, "slurm")
	k.env = append(os.Environ(), "SLURM_CONF="+folder+"/slurm.conf", fmt.Sprint("SIGMA_SLURM_PORT=", freePorts(t)),
		"SIGMA_HOME="+k.dir+"/home", "SIGMA_SHARED=", "SIGMA_USER=ANNA")
	if out, err := exec.Command("go", "build", "-buildvcs=false", "-o", k.program, "../cmd/sigma").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	script, _ := filepath.Abs("../scripts/slurm")
	if err := os.Mkdir(k.dir, 0o755); err != nil {
		t.Fatal(err)
	}
	k.must(t, script, "start", folder)
	t.Cleanup(func() { k.must(t, script, "stop", folder) })
	return k
}

// freePorts returns the first of three, from below the range that the system deals out.
func freePorts(t *testing.T) int {
	for port, run := 20000+os.Getpid()%3000*3, 0; port < 32000; port++ {
		listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
		if err != nil {
			run = 0
			continue
		}
		listener.Close()
		if run++; run == 3 {
			return port - 2
		}
	}
	t.Fatal("no ports are free")
	return 0
}

func (k testCluster) command(program string, args ...string) *exec.Cmd {
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Env = k.dir, k.env
	return cmd
}

func (k testCluster) must(t *testing.T, program string, args ...string) string {
	t.Helper()
	out, err := k.command(program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s %q: %v: %s", program, args, err, out)
	}
	return string(out)
}

// submit starts sigma and waits until it names its job. finish waits for its end.
func (k testCluster) submit(t *testing.T, args ...string) (job string, p *os.Process, finish func() (stdout, stderr string, status int)) {
	t.Helper()
	var out strings.Builder
	cmd := k.command(k.program, args...)
	cmd.Stdout = &out
	pipe, _ := cmd.StderrPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	stuck := time.AfterFunc(45*time.Second, func() { cmd.Process.Kill() })
	t.Cleanup(func() { stuck.Stop(); cmd.Process.Kill() })
	messages := bufio.NewReader(pipe)
	first, _ := messages.ReadString('\n')
	if _, err := fmt.Sscanf(first, "sigma: job %s", &job); err != nil {
		t.Fatalf("%q: %s", args, first)
	}
	return strings.TrimSuffix(job, ":"), cmd.Process, func() (string, string, int) {
		rest, _ := io.ReadAll(messages)
		cmd.Wait()
		return out.String(), first + string(rest), cmd.ProcessState.ExitCode()
	}
}

func (k testCluster) awaitQueue(t *testing.T, job, want string) {
	t.Helper()
	for end := time.Now().Add(30 * time.Second); ; time.Sleep(100 * time.Millisecond) {
		if got := k.must(t, "squeue", "-hr", "-o%T", "-j", job); got == want {
			return
		} else if time.Now().After(end) {
			t.Fatalf("the queue has %q, not %q", got, want)
		}
	}
}

// stall releases a held job with the database locked, so that its tasks run until resume.
func (k testCluster) stall(t *testing.T, job string, tasks int) (resume func()) {
	t.Helper()
	databases, _ := filepath.Glob(k.dir + "/home/*.db")
	if len(databases) != 1 {
		t.Fatalf("the databases are %q", databases)
	}
	f, err := os.Open(databases[0])
	if err == nil {
		err = syscall.Flock(int(f.Fd()), syscall.LOCK_EX)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	k.must(t, "scontrol", "release", job)
	k.awaitQueue(t, job, strings.Repeat("RUNNING\n", tasks))
	return func() { f.Close() }
}

func TestRealSlurm(t *testing.T) {
	k := startCluster(t)
	const awkward = "it's \"$HOME\" `id`;\r\n$(id) #"
	var text strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&text, "%d\tcat %d and 猫 w%d\n", i, i%7, i%101)
		if i%3000 == 0 {
			text.WriteString(awkward + "\n")
		}
	}
	const name = "./a 'b' $c.txt"
	if err := os.WriteFile(filepath.Join(k.dir, name), []byte(text.String()), 0o644); err != nil {
		t.Fatal(err)
	}
	k.must(t, k.program, "copy", name, "TEXT")
	stored := []string{"search", "w17", "TEXT", "--slurm", "3"}

	t.Run("as one machine", func(t *testing.T) {
		for _, args := range [][]string{
			{"search", "-F", "-d", "w100", "--format", "csv", awkward, name, "TEXT"},
			{"search", "dog", "TEXT"},
			{"filter", "--field", `\t`, "$2 ~ /cat 3/ AND $1 ~ /7$/", name},
			{"kwic", "猫 w5", "TEXT", name, "--sort", "right"},
			{"freq", "--top", "50", "--unit", "char", "TEXT", name},
		} {
			alone := k.command(k.program, args...)
			want, _ := alone.Output()
			_, _, finish := k.submit(t, slices.Concat(args, []string{"--slurm", "2", "--sbatch=--time=5"})...)
			defer func() { // the arrays share the queue
				if got, messages, status := finish(); got != string(want) || status != alone.ProcessState.ExitCode() || (got == "") != (args[1] == "dog") {
					t.Errorf("%q: %d bytes for %d, status %d: %s", args, len(got), len(want), status, messages)
				}
			}()
		}
	})
	t.Run("killed task", func(t *testing.T) {
		job, _, finish := k.submit(t, append(stored, "--sbatch=--hold")...)
		resume := k.stall(t, job, 3)
		k.must(t, "scancel", "--batch", "--signal=KILL", job+"_2")
		k.awaitQueue(t, job, "RUNNING\nRUNNING\n")
		resume()
		if got, messages, status := finish(); got != "" || status != 2 || !strings.Contains(messages, "part 2 (task "+job+"_2") {
			t.Fatalf("%d bytes, status %d: %s", len(got), status, messages)
		}
		_, _, finish = k.submit(t, stored...)
		if got, messages, status := finish(); got != k.must(t, k.program, stored[:3]...) || status != 0 || !strings.Contains(messages, ": part 2 of 3") {
			t.Errorf("%d bytes, status %d: %s", len(got), status, messages)
		}
		if left, _ := filepath.Glob(k.dir + "/home/parts/*"); left != nil {
			t.Errorf("%q are left", left)
		}
	})
	t.Run("cancelled", func(t *testing.T) {
		job, process, finish := k.submit(t, append(stored, "--sbatch=--hold")...)
		k.stall(t, job, 3)
		process.Signal(os.Interrupt)
		if _, messages, status := finish(); status != 2 {
			t.Errorf("status %d: %s", status, messages)
		}
		k.awaitQueue(t, job, "")
	})
}

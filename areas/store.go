// Package areas finds, reads and writes files by their SIGMA names.
//
// There are three areas. The external area is the operating system's files.
// The MEMO area is a private database that holds named files and four stacks:
// the work, log, index and backup zones. The SIGMA area is a folder with one
// database for each owner, which the others can read.
//
// A stored text never changes, and any number of names can point at it, so
// copying, moving and deleting within a database cost the same at any size.
// What is deleted, overwritten or pushed out of a zone goes to the top of the
// backup zone. Each write happens wholly or not at all.
package areas

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/user"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
)

// Config says where the areas are and how a Store reaches its user.
type Config struct {
	Home   string // the MEMO area's folder
	Shared string // the SIGMA area's folder; by default inside Home
	User   string // one's own name in the SIGMA area; by default the login name

	Stdin  io.Reader // what T and - read
	Stdout io.Writer // where T and - write, bytes unchanged

	// KeepOverwritten puts an overwritten external file in the backup zone.
	KeepOverwritten bool

	// Passnumber is tried first on each protected area.
	Passnumber string

	// AskPassnumber, if set, is called when an owner's area needs a pass number,
	// and returns "" if there is nobody to ask. It may call Release.
	AskPassnumber func(ctx context.Context, owner string) (string, error)

	// Waiting, if set, is called once for each noticeable wait for a database
	// that another process has locked. It must not use the Store.
	Waiting func(database string)

	// Damaged, if set, is called once for a database that is damaged but can
	// still be used in part. It must not use the Store.
	Damaged func(error)

	// Dropped, if set, is called with the old name of each file that has
	// fallen out of the backup zone.
	Dropped func(name string, size int64)
}

// ConfigFromEnv reads SIGMA_HOME, SIGMA_SHARED, SIGMA_USER and SIGMA_PASSNUMBER.
// Home defaults to a folder in the platform's place for user data.
func ConfigFromEnv() Config {
	return Config{
		Home:       cmp.Or(os.Getenv("SIGMA_HOME"), defaultHome()),
		Shared:     os.Getenv("SIGMA_SHARED"),
		User:       os.Getenv("SIGMA_USER"),
		Passnumber: os.Getenv("SIGMA_PASSNUMBER"),
	}
}

func defaultHome() string {
	data, below := os.Getenv("XDG_DATA_HOME"), ".local/share"
	switch runtime.GOOS {
	case "windows":
		data, below = os.Getenv("LocalAppData"), "AppData/Local"
	case "darwin":
		data, below = "", "Library/Application Support"
	}
	if data == "" {
		home, err := os.UserHomeDir()
		if err != nil {
			return ""
		}
		data = filepath.Join(home, below)
	}
	return filepath.Join(data, "sigma")
}

func loginName() string {
	if name := cmp.Or(os.Getenv("USER"), os.Getenv("LOGNAME"), os.Getenv("USERNAME")); name != "" {
		return name
	}
	if u, err := user.Current(); err == nil {
		return u.Username[strings.LastIndexByte(u.Username, '\\')+1:]
	}
	return "USER"
}

// ErrDamaged is wrapped by the errors that report a damaged database.
var ErrDamaged = errors.New("the database is damaged")

var errNoHome = errors.New("there is no folder for the database; set SIGMA_HOME")

// A Store gives access to the areas. It is safe for concurrent use, and any
// number of Stores and processes can work on the same folders.
//
// A Store opens a database only when a name needs it, and creates one only to
// write. It holds the write lock for one transaction at a time. The read lock
// is given back after 50 ms without a read, so a command that waits for a pager
// or a pipe holds nobody up.
type Store struct {
	config Config
	memo   *database
	self   func() string // one's own name as an owner

	mu     sync.Mutex
	owners map[string]*database
}

// New returns a Store. It touches no file.
func New(config Config) *Store {
	if config.Shared == "" && config.Home != "" {
		config.Shared = filepath.Join(config.Home, "shared")
	}
	s := &Store{config: config, owners: map[string]*database{}}
	s.memo = &database{store: s, path: inFolder(config.Home, "memo"+databaseSuffix)}
	s.self = sync.OnceValue(func() string {
		if config.User == "" {
			return ownerName(loginName())
		}
		return ownerName(config.User)
	})
	return s
}

// Release gives back all locks and descriptors now. Call it after each command.
// The Store and its Files and Readers stay usable.
func (s *Store) Release() {
	for _, db := range s.databases() {
		db.release()
	}
}

// databases lists those that the Store has had to do with.
func (s *Store) databases() []*database {
	s.mu.Lock()
	defer s.mu.Unlock()
	all := []*database{s.memo}
	for _, db := range s.owners {
		all = append(all, db)
	}
	return all
}

const databaseSuffix = ".db"

func inFolder(folder, name string) string {
	if folder == "" {
		return ""
	}
	return filepath.Join(folder, name)
}

// ownerName makes a login name fit for S.'OWNER.NAME' and for a file name.
func ownerName(login string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`./\:'"<>|`, r) {
			return '_'
		}
		return r
	}, foldName(login))
}

// shared returns the SIGMA database of an owner, or one's own for "".
func (s *Store) shared(owner string) *database {
	owner = cmp.Or(ownerName(owner), s.self())
	s.mu.Lock()
	defer s.mu.Unlock()
	db := s.owners[owner]
	if db == nil {
		db = &database{store: s, owner: owner, path: inFolder(s.config.Shared, owner+databaseSuffix)}
		s.owners[owner] = db
	}
	return db
}

// named puts a file's name before an error, in place of any path that the
// operating system has put there.
func named(name string, err error) error {
	switch e := err.(type) {
	case nil:
		return nil
	case *os.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

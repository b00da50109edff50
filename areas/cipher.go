package areas

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"sync"

	"golang.org/x/crypto/argon2"
)

const (
	nonceSize = 12
	cipherTag = nonceSize + 16 // the nonce, then GCM's tag
	keySize   = 32

	// The second choice of RFC 9106. A lock records its own costs, so these can rise.
	argonPasses, argonMiB, argonLanes = 3, 64, 4
	lockHeader                        = 3 + 16 // the costs and the salt
)

// An areaKey encrypts one protected database. Nonces are random, so sealing a
// place again never repeats one.
type areaKey struct {
	lock  string // the key as the database stores it, wrapped by the pass number
	aead  cipher.AEAD
	names []byte // the key that hides names
}

func newAEAD(key []byte) cipher.AEAD {
	// Neither call fails for an AES key of keySize bytes.
	block, _ := aes.NewCipher(key)
	aead, _ := cipher.NewGCMWithRandomNonce(block)
	return aead
}

func keyFromSecret(lock, secret []byte) *areaKey {
	return &areaKey{lock: string(lock), aead: newAEAD(secret[:keySize]), names: secret[keySize:]}
}

func wrapper(passnumber string, header []byte) cipher.AEAD {
	return newAEAD(argon2.IDKey([]byte(passnumber), header[3:], uint32(header[0]), uint32(header[1])<<10, header[2], keySize))
}

// newAreaKey draws a key and wraps it.
func newAreaKey(passnumber string) *areaKey {
	header, secret := make([]byte, lockHeader), make([]byte, 2*keySize)
	rand.Read(header)
	rand.Read(secret)
	header[0], header[1], header[2] = argonPasses, argonMiB, argonLanes
	wrapped := wrapper(passnumber, header).Seal(nil, nil, secret, header)
	// The checksum tells a damaged lock from a wrong number.
	return keyFromSecret(sealer{}.sealRecord([]byte(keyLock), append(header, wrapped...)), secret)
}

// openLock returns nil if the pass number is wrong.
func openLock(lock, passnumber string) (*areaKey, error) {
	content, err := sealer{}.openRecord([]byte(keyLock), []byte(lock))
	if err != nil || len(content) != lockHeader+2*keySize+cipherTag || content[0] == 0 || content[2] == 0 {
		return nil, fmt.Errorf("%w: its key is unreadable", ErrDamaged)
	}
	header := content[:lockHeader]
	secret, err := wrapper(passnumber, header).Open(nil, nil, content[lockHeader:], header)
	if err != nil {
		return nil, nil
	}
	return keyFromSecret([]byte(lock), secret), nil
}

// A sealSpace holds a page as GCM wants it: nonce, text and tag together.
type sealSpace struct {
	page  [pageSize + cipherTag]byte
	place [17]byte
}

var sealSpaces = sync.Pool{New: func() any { return new(sealSpace) }}

// bind names a page's place. Its first byte, 0, sets it apart from a record's key.
func (s *sealSpace) bind(run uint64, place int64) []byte {
	binary.BigEndian.PutUint64(s.place[1:], run)
	binary.BigEndian.PutUint64(s.place[9:], uint64(place))
	return s.place[:]
}

func bindRecord(key []byte) []byte { return append([]byte{1}, key...) }

func (k *areaKey) sealPages(b []byte, start int, run uint64, place int64) []byte {
	space := sealSpaces.Get().(*sealSpace)
	defer sealSpaces.Put(space)
	for at, end := start, len(b); at < end; at += pageSize {
		page := b[at:min(at+pageSize, end)]
		sealed := k.aead.Seal(space.page[:0], nil, page, space.bind(run, place+int64(at-start)))
		copy(page, sealed[nonceSize:])
		b = append(append(b, sealed[:nonceSize]...), sealed[nonceSize+len(page):]...)
	}
	return b
}

func (k *areaKey) openPages(pages, tags []byte, run uint64, place int64) bool {
	space := sealSpaces.Get().(*sealSpace)
	defer sealSpaces.Put(space)
	for at := 0; at < len(pages); at, tags = at+pageSize, tags[cipherTag:] {
		page := pages[at:min(at+pageSize, len(pages))]
		sealed := append(append(append(space.page[:0], tags[:nonceSize]...), page...), tags[nonceSize:cipherTag]...)
		if _, err := k.aead.Open(page[:0], nil, sealed, space.bind(run, place+int64(at))); err != nil {
			return false
		}
	}
	return true
}

// hide turns a name into a key that shows nothing of it.
func (k *areaKey) hide(folded string) []byte {
	mac := hmac.New(sha256.New, k.names)
	mac.Write([]byte(folded))
	return fmt.Appendf(nil, "%s%X", hiddenMark, mac.Sum(nil)[:16])
}

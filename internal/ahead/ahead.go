// Package ahead runs the producer of a sequence on another core than its consumer.
package ahead

import (
	"errors"
	"fmt"
)

var errUnwanted = errors.New("the consumer has stopped")

// Batches calls consume, on the caller's goroutine, with each value that produce
// sends from another. It returns the first error, once both have ended.
func Batches[B any](produce func(send func(B) error) error, consume func(B) error) error {
	batches, stop := make(chan B, 2), make(chan struct{})
	var produced error
	go func() {
		defer close(batches)
		defer func() {
			if cause := recover(); cause != nil {
				produced = fmt.Errorf("internal error: %v", cause)
			}
		}()
		produced = produce(func(batch B) error {
			select {
			case batches <- batch:
				return nil
			case <-stop:
				return errUnwanted
			}
		})
	}()
	defer func() {
		close(stop)
		for range batches {
		}
	}()
	for batch := range batches {
		if err := consume(batch); err != nil {
			return err
		}
	}
	return produced
}

// Each is Batches for single values, which must stay valid once sent.
func Each[T any](produce func(send func(T) error) error, consume func(T) error) error {
	const size = 1024
	return Batches(func(send func([]T) error) error {
		var batch []T
		err := produce(func(value T) error {
			if batch = append(batch, value); len(batch) < size {
				return nil
			}
			full := batch
			batch = make([]T, 0, size)
			return send(full)
		})
		if err != nil {
			return err
		}
		return send(batch)
	}, func(batch []T) error {
		for _, value := range batch {
			if err := consume(value); err != nil {
				return err
			}
		}
		return nil
	})
}

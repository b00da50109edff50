package areas

import "context"

type progressKey struct{}

// WithProgress returns a context under which add is told of the bytes that each
// Reader.Read gives, including the reads that Copy and Move make.
func WithProgress(ctx context.Context, add func(bytes int64)) context.Context {
	return context.WithValue(ctx, progressKey{}, add)
}

func reportProgress(ctx context.Context, bytes int) {
	if add, ok := ctx.Value(progressKey{}).(func(int64)); ok {
		add(int64(bytes))
	}
}

package areas

// Self returns one's own name in the SIGMA area, as other owners write it.
func (s *Store) Self() string { return s.self() }

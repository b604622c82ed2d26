package disjoint

import "testing"

func TestTheLeastMemberLeads(t *testing.T) {
	s := New(4)
	added := s.Add()
	if !s.Join(added, 3) || !s.Join(3, 1) || s.Join(1, added) {
		t.Error("Join misreports which sets were apart")
	}
	for member, want := range []int{0, 1, 2, 1, 1} {
		if got := s.Find(member); got != want {
			t.Errorf("%d is led by %d, want %d", member, got, want)
		}
	}
}

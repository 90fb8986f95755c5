package slurm

import "testing"

func TestOnlyANumberIsAJob(t *testing.T) {
	for _, c := range []struct{ name, output, want string }{
		{"plain", "42\n", "42"},
		{"on another cluster", "42;north\n", "42"},
		{"after a site's message", "12 hours are left on your account\n42\n", "42"},
		{"the version", "slurm-wlm 22.05.8\n", ""},
		{"a test only", "", ""},
	} {
		if got, err := jobID(c.output); got != c.want || (err != nil) != (c.want == "") {
			t.Errorf("%s: got %q (%v), want %q", c.name, got, err, c.want)
		}
	}
}

package slurm

import "testing"

func TestASitesLimitsAreRead(t *testing.T) {
	for config, want := range map[string]site{
		"MaxArraySize = 1001\nSelectTypeParameters = CR_CORE\n":                                                 {1001, false},
		"MaxArraySize = 1001\nSchedulerParameters = max_array_tasks=50\nSelectTypeParameters = CR_CPU_MEMORY\n": {50, true},
	} {
		if got, err := parseSite(config); got != want || err != nil {
			t.Errorf("%s: %+v, %v", config, got, err)
		}
	}
	if _, err := parseSite("MaxArraySize = 0"); err == nil {
		t.Error("a site without arrays passes")
	}
}

package domain

import (
	"errors"
	"fmt"
	"strconv"
)

// The bounds of the settings.
const (
	DefaultHistoryDays    = 30
	MaxHistoryDays        = 36_500
	MaxAgentWritesPerHour = 999_999_999
)

// Settings are what a deployment chooses.
type Settings struct {
	// HistoryDays is how long a replaced version is kept.
	HistoryDays int
	// AgentWritesPerHour is 0 for no limit.
	AgentWritesPerHour int
}

// ParseSettings reads them as flags and variables give them, where empty stands for the default.
func ParseSettings(historyDays, agentWritesPerHour string) (Settings, error) {
	days, daysErr := parseSetting("the days of history", historyDays, DefaultHistoryDays, MaxHistoryDays)
	writes, writesErr := parseSetting("an agent's writes per hour", agentWritesPerHour, 0, MaxAgentWritesPerHour)
	return Settings{HistoryDays: days, AgentWritesPerHour: writes}, errors.Join(daysErr, writesErr)
}

func parseSetting(what, setting string, otherwise, most int) (int, error) {
	if setting == "" {
		return otherwise, nil
	}
	n, err := strconv.Atoi(setting)
	if err != nil || n < 0 || n > most {
		return 0, fmt.Errorf("%s must be a whole number from 0 to %d, not %q", what, most, setting)
	}
	return n, nil
}

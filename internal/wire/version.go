package wire

import (
	"slices"
	"strings"

	"notegate/internal/domain"
)

// EntityTag is a version as the value of ETag.
func EntityTag(version domain.Version) string { return `"` + string(version) + `"` }

// ParseVersion takes a version bare or as an entity tag. A proxy that compresses a reply makes its tag weak, or
// adds the encoding to it, and the version is still the same.
func ParseVersion(tag string) domain.Version {
	tag = strings.TrimPrefix(strings.TrimSpace(tag), "W/")
	for {
		tag = strings.Trim(tag, `"`)
		at := strings.LastIndexByte(tag, '-')
		if at < 0 || !slices.Contains([]string{"-gzip", "-zstd", "-br"}, tag[at:]) {
			return domain.Version(tag)
		}
		tag = tag[:at]
	}
}

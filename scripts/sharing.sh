# Sourced after common.sh: shares a note at $url with the admin key $key, and finds it again.

call() { curl --silent --show-error --fail-with-body --noproxy '*' -H "X-API-Key: $key" "$url/api/v1$1" "${@:2}"; }

new_id() {
  call "$1" -H 'Content-Type: application/json' -d "$2" | grep -o '"id":"[^"]*' | head -n 1 | cut -d '"' -f 4
}

# share_a_note sets note to its path, and shared to what the API says of it and its log.
share_a_note() {
  local identity
  identity=$(new_id /identities '{"agent_handle": "keeper"}')
  note=/notes/$(new_id /notes '{"body": "Keep this."}')
  new_id "$note/access" "{\"identity_id\": \"$identity\"}" >/dev/null
  shared=$(call "$note" && call "$note/access-log")
  [[ $shared == *"Keep this."*"$identity"*granted* ]] || fail "the note was not shared: $shared"
}

expect_the_note() {
  [ "$(call "$note" && call "$note/access-log")" = "$shared" ] || fail "the note is not as it was $1"
}

# Whatever the README and the guides tell a reader to type.

step "The JShell transcript and the lesson in docs/teaching.md"
follow_teaching "$root/docs/teaching.md"

step "The commands in the README and the guides, as pasted"
git clone -q "file://$root" "$work/pasted"
for page in "${guides[@]}"; do
  # The test command is run by the part "build".
  blocks sh "$page" | sed '/^mvn verify/d' >"$work/commands"
  has "$work/commands"
  (cd "$work/pasted" && quietly bash -e "$work/commands")
done

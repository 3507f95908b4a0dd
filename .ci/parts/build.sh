# The README's test command, and the programs that later parts need.

step "Tools"
if ! command -v chromium >/dev/null || ! command -v chromedriver >/dev/null || ! command -v gcc >/dev/null; then
  sudo=$([[ $EUID == 0 ]] || echo sudo)
  $sudo apt-get update -qq
  DEBIAN_FRONTEND=noninteractive $sudo apt-get install -y -qq chromium chromium-driver gcc fonts-dejavu-core >/dev/null
fi

step "Type checks, tests, lint and packages"
mvn -B -ntp verify

# Files mail as Sluice decided. The filter and the mail server remove any copy of this header that a sender wrote.
require ["fileinto", "mailbox", "ihave"];

if header :is "X-Sluice-Action" "to_folder" {
  # Without the extension, a plain "require" would fail the whole script and leave spam in the inbox.
  if ihave "special-use" {
    fileinto :specialuse "\\Junk" :create "Spam";
  } else {
    fileinto :create "Spam";
  }
  stop;
}
if header :is "X-Sluice-Action" "quarantine" {
  fileinto :create "Quarantine";
  stop;
}

# Files mail as Sluice decided. The filter and the mail server remove any copy of this header that a sender wrote.
require ["fileinto", "mailbox"];

if header :is "X-Sluice-Action" "to_folder" {
  fileinto :create "Spam";
  stop;
}
if header :is "X-Sluice-Action" "quarantine" {
  fileinto :create "Quarantine";
  stop;
}

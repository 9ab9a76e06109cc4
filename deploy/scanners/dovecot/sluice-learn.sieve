# Reports a message that its owner moves into or out of the spam folder.
require ["imapsieve", "vnd.dovecot.imapsieve", "vnd.dovecot.pipe", "environment", "variables", "copy", "ihave"];

if environment :matches "imap.user" "*" { set "user" "${1}"; }
if environment :matches "vnd.dovecot.mailbox-from" "*" { set "from" "${1}"; set :quotewildcard "from_pattern" "${1}"; }
if environment :matches "vnd.dovecot.mailbox-to" "*" { set "to" "${1}"; set :quotewildcard "to_pattern" "${1}"; }

set "from_is" "other";
set "to_is" "other";
if string :matches "${from}" ["Spam", "Junk", "INBOX?Spam", "INBOX?Junk"] { set "from_is" "spam"; }
if string :matches "${to}" ["Spam", "Junk", "INBOX?Spam", "INBOX?Junk"] { set "to_is" "spam"; }
if string :matches "${to}" ["Trash*", "Deleted *", "INBOX?Trash*", "INBOX?Deleted *"] { set "to_is" "trash"; }
if ihave "special-use" {
  if specialuse_exists "${from}" "\\Junk" { set "from_is" "spam"; }
  if specialuse_exists "${to}" "\\Junk" { set "to_is" "spam"; }
  if specialuse_exists "${to}" "\\Trash" { set "to_is" "trash"; }
}

# Sorting spam into subfolders, and back, says nothing new.
if allof (string "${from_is} ${to_is}" "other spam",
          not string :matches "${from}" ["${to_pattern}/*", "${to_pattern}.*"]) {
  pipe :copy "sluice-learn" ["spam", "${user}"];
}
if allof (string "${from_is} ${to_is}" "spam other",
          not string :matches "${to}" ["${from_pattern}/*", "${from_pattern}.*"]) {
  pipe :copy "sluice-learn" ["ham", "${user}"];
}

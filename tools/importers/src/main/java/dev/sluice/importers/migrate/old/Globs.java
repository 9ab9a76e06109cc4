package dev.sluice.importers.migrate.old;

import dev.sluice.events.address.AddressText;
import dev.sluice.events.list.Kind;
import dev.sluice.events.pattern.Dialect;
import dev.sluice.events.pattern.PatternLimits;
import dev.sluice.events.pattern.SpamAssassinLine;
import dev.sluice.events.pattern.Spelled;
import java.util.List;

/** Reads senders from lists whose values must match the whole address, as SpamAssassin's and mailcow's do. */
record Globs(OldSettings settings, boolean withBareDomains) {

    void add(Rule.Origin origin, Kind kind, String glob, boolean verified) {
        if (glob.matches("\\*+(@\\*+)?(\\.\\*+)?")) {
            if (verified) {
                settings.lose(origin, "Sluice cannot allow all senders that are vouched for.", List.of());
            } else {
                settings.add(new Rule.Sender(origin, kind, null, false, 0));
            }
            return;
        }
        Spelled spelled = Dialect.SPAMASSASSIN.parse(glob, PatternLimits.DEFAULT);
        Rule.Sender sender = new Rule.Sender(origin, kind, spelled.pattern(), verified, 0);
        if (SpamAssassinLine.canMatch(glob, spelled)) {
            settings.add(sender);
        } else {
            addUnmatched(sender, glob);
        }
    }

    /** For a value that matches no sender in the old system, and would start to in Sluice. */
    void addUnmatched(Rule.Sender sender, String typed) {
        String fact = "%s matches nothing in %s".formatted(AddressText.shown(typed), settings.product());
        if (withBareDomains) {
            settings.add(sender);
            settings.add(new Rule.Caveat(
                    sender.origin(), fact + ", and starts to now.", List.of(String.valueOf(sender.pattern())), null));
        } else {
            sender.origin().row().leave(fact + ", and would start to. To carry it over, add --bare-domains.");
        }
    }
}

package dev.sluice.system.benchmark.data;

import dev.sluice.engine.Mail;
import dev.sluice.engine.Rule;

/** One question to a server, with the rule that decides it. */
public record Query(String recipient, String sender, String client, Rule expected) {
    public String domain() {
        return recipient.substring(recipient.indexOf('@') + 1);
    }

    public Mail mail() {
        return Mail.ofEnvelope(recipient, sender, client);
    }

    /** The one of three texts that a right answer holds. */
    public String choose(String blocked, String allowed, String neither) {
        return expected == Rule.BLOCK_ENTRY ? blocked : expected == Rule.ALLOW_ENTRY ? allowed : neither;
    }
}

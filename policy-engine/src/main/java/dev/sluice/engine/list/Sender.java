package dev.sluice.engine.list;

import dev.sluice.engine.packed.Key;
import dev.sluice.engine.sender.SenderForm;

/** One form of a sender, ready to be looked up in any scope. */
record Sender(SenderForm form, Key address, Key domain, long signature) {
    static Sender of(SenderForm form) {
        return new Sender(form, Key.of(form.address()), Key.of(form.atDomain()), MaskIndex.signature(form.address()));
    }
}

package dev.sluice.engine.sender;

import org.jspecify.annotations.Nullable;

/** How far allow entries may rely on one address of a message. Each {@link SenderForm} of that address shares it. */
record Standing(
        boolean fromHeader, @Nullable Doubt doubt, @Nullable Doubt doubtOfDomain, boolean vouchedFor) {
    static Standing doubted(boolean fromHeader, Doubt doubt) {
        return new Standing(fromHeader, doubt, null, false);
    }

    SenderForm form(String local, String atDomain) {
        return new SenderForm(local + atDomain, atDomain, fromHeader, doubt, doubtOfDomain, vouchedFor);
    }
}

package dev.sluice.mailhost;

/** What the commands print. */
public final class Terminal {
    private Terminal() {}

    /** Text from mail, made harmless to a terminal. */
    public static String printable(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]", " ");
    }
}

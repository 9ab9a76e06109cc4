package dev.sluice.engine.sender;

/** Matches a mask against a whole address. Only the last star is ever retried, so more stars cost no more time. */
public final class Glob {
    private Glob() {}

    public static boolean matches(String mask, String text) {
        int m = 0;
        int t = 0;
        int afterStar = -1;
        int retryAt = 0;
        while (t < text.length()) {
            int c = m < mask.length() ? mask.charAt(m) : -1;
            if (c == '*') {
                afterStar = ++m;
                retryAt = t;
            } else if (c == '?') {
                m++;
                t += Character.charCount(text.codePointAt(t));
            } else if (c == text.charAt(t)) {
                m++;
                t++;
            } else if (afterStar >= 0) {
                m = afterStar;
                retryAt += Character.charCount(text.codePointAt(retryAt));
                t = retryAt;
            } else {
                return false;
            }
        }
        while (m < mask.length() && mask.charAt(m) == '*') {
            m++;
        }
        return m == mask.length();
    }
}

package dev.sluice.engine.sender;

import dev.sluice.events.Typed;
import dev.sluice.events.address.AddressText;
import dev.sluice.events.address.Labels;

/** An address from real mail, read as far as it goes and put in the form in which it compares. With no {@code @}, the domain is empty. */
public record LooseAddress(String local, String domain) {
    /** More than any mail server lets through. The cut bounds the work that one address can cause. */
    private static final int MAX_PART = 1024;

    public static LooseAddress parse(String text) {
        String address = Typed.strip(text);
        int open = address.endsWith(">") ? address.lastIndexOf('<') : -1;
        if (open >= 0) {
            address = Typed.strip(address.substring(open + 1, address.length() - 1));
        }
        if (address.regionMatches(true, 0, "mailto:", 0, "mailto:".length()) || address.startsWith("@")) {
            // Also a source route, as in "@relay.example:ann@shop.example".
            address = address.substring(address.indexOf(':') + 1);
        }
        int at = address.lastIndexOf('@');
        return at < 0 ? of(address, "") : of(unquote(address.substring(0, at)), address.substring(at + 1));
    }

    static LooseAddress of(String local, String domain) {
        String end = domain.substring(Math.max(0, domain.length() - MAX_PART));
        String name = Labels.toAscii(end).orElseGet(() -> AddressText.fold(end));
        return new LooseAddress(
                AddressText.fold(local.substring(0, Math.min(local.length(), MAX_PART))),
                name.endsWith(".") ? name.substring(0, name.length() - 1) : name);
    }

    public static String withoutTag(String local) {
        int plus = local.indexOf('+', 1);
        return plus < 0 ? local : local.substring(0, plus);
    }

    boolean isEmpty() {
        return local.isEmpty() && domain.isEmpty();
    }

    private static String unquote(String local) {
        return local.indexOf('"') < 0 ? local : local.replaceAll("\\\\(.)|\"", "$1");
    }

    @Override
    public String toString() {
        return domain.isEmpty() ? local : local + "@" + domain;
    }
}

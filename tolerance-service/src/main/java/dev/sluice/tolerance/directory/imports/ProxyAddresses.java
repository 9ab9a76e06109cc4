package dev.sluice.tolerance.directory.imports;

import dev.sluice.events.address.Address;
import dev.sluice.kit.request.Fields;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The mail addresses in a cell such as {@code SMTP:ann@shop.example+smtp:a.lee@shop.example+SIP:ann@shop.example}.
 *
 * @param primary the one that {@code SMTP:} marks, in capitals
 */
record ProxyAddresses(@Nullable Address primary, List<Address> all) {
    /** Microsoft 365 joins them with a plus, which an address may hold too. Others write a list as in JSON or PowerShell. */
    private static final Pattern BETWEEN = Pattern.compile("[\\s\\h;,|\"{}\\[\\]]++|\\+(?=\\p{Alnum}++:)");

    private static final Pattern TYPED = Pattern.compile("(\\p{Alnum}++):(.*)");

    static ProxyAddresses parse(String column, String cell) {
        Address primary = null;
        List<Address> all = new ArrayList<>();
        String type = "smtp";
        for (String item : BETWEEN.split(cell, -1)) {
            Matcher typed = TYPED.matcher(item);
            String text = item;
            if (typed.matches()) {
                type = typed.group(1);
                text = typed.group(2);
            }
            // An X.400 or X.500 address holds separators, so a type lasts until the next one.
            if (type.equalsIgnoreCase("smtp") && !text.isEmpty()) {
                Address address = Fields.parse(column, text, Address::parse);
                primary = primary == null && type.equals("SMTP") ? address : primary;
                all.add(address);
            }
        }
        return new ProxyAddresses(primary, all.stream().distinct().toList());
    }
}

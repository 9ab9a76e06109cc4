package dev.sluice.mail.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Charsets as mail programs read them: a label means what the WHATWG Encoding standard says, often a superset. */
public final class Charsets {
    private static final Charset WESTERN = Charset.forName("windows-1252");

    /** Each row is a charset, and then the labels that stand for it and that Java reads otherwise or not at all. */
    private static final Map<String, String> MEANT = Stream.of(
                    "UTF-8 utf8 unicode11utf8 unicode20utf8 xunicode20utf8",
                    "windows-1252 iso88591 usascii ascii latin1 xcp1252",
                    "windows-1250 xcp1250",
                    "windows-1251 xcp1251",
                    "windows-1253 xcp1253",
                    "windows-1254 iso88599 xcp1254",
                    "windows-1255 xcp1255",
                    "windows-1256 xcp1256",
                    "windows-1257 xcp1257",
                    "windows-1258 xcp1258",
                    "x-windows-874 tis620 iso885911 xiso885911 dos874",
                    "ISO-8859-2 iso88592",
                    "ISO-8859-3 iso88593",
                    "ISO-8859-4 iso88594",
                    "ISO-8859-5 iso88595",
                    "ISO-8859-6 iso88596 iso88596e iso88596i csiso88596e csiso88596i",
                    "ISO-8859-7 iso88597",
                    "ISO-8859-8 iso88598 iso88598e iso88598i csiso88598e csiso88598i logical visual",
                    "ISO-8859-13 iso885913",
                    "ISO-8859-15 iso885915",
                    "KOI8-R koi koi8r",
                    "KOI8-U koi8ru",
                    "x-MacRoman mac macintosh csmacintosh xmacroman",
                    "x-MacCyrillic xmaccyrillic xmacukrainian",
                    "GB18030 gb2312 gbk xgbk gb231280 chinese csgb2312 csiso58gb231280 isoir58",
                    "x-MS950-HKSCS big5 big5hkscs cnbig5 xxbig5",
                    "windows-31j shiftjis cp932",
                    "x-eucJP-Open eucjp",
                    "x-windows-50221 iso2022jp",
                    "x-windows-949 euckr cp949 ksc56011987 ksc56011989 csksc56011987 isoir149 korean",
                    "x-UTF-16LE-BOM unicode ucs2 csunicode unicodefeff")
            .map(row -> row.split(" "))
            .flatMap(row -> Stream.of(row).skip(1).map(label -> Map.entry(label, row[0])))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private Charsets() {}

    public static Optional<Charset> labelled(String label) {
        return meant(label)
                .or(() -> known(label).flatMap(named -> meant(named.name()).or(() -> Optional.of(named))));
    }

    /** Text with no label of its own: UTF-8 if it is that, else the {@code likely} charset, else Windows-1252. */
    public static String unlabelled(byte[] bytes, Optional<Charset> likely) {
        if (isUtf8(bytes, false)) {
            String text = new String(bytes, UTF_8);
            // ISO-2022-JP has only 7 bits, and so passes for UTF-8.
            return text.contains("\u001b$B")
                    ? new String(bytes, labelled("iso-2022-jp").orElse(UTF_8))
                    : text;
        }
        return new String(
                bytes, likely.filter(charset -> !charset.name().contains("UTF")).orElse(WESTERN));
    }

    /** Text that was {@code cut} may end inside a character. */
    static boolean isUtf8(byte[] bytes, boolean cut) {
        return !UTF_8.newDecoder()
                .decode(ByteBuffer.wrap(bytes), CharBuffer.allocate(bytes.length), !cut)
                .isError();
    }

    private static Optional<Charset> meant(String label) {
        return Optional.ofNullable(MEANT.get(label.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "")))
                .flatMap(Charsets::known);
    }

    private static Optional<Charset> known(String name) {
        try {
            return Optional.of(Charset.forName(name));
        } catch (IllegalArgumentException unknown) {
            return Optional.empty();
        }
    }
}

package dev.sluice.engine.compatibility;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The public classes of a library, each with one line for every thing that another program can rely on. */
record PublicApi(SortedMap<String, SortedSet<String>> classes) {
    private static final String INDENT = "  ";

    /** Of the compiled classes in these folders, which must be on the class path. */
    static PublicApi in(Path... folders) throws IOException, ClassNotFoundException {
        List<Class<?>> found = new ArrayList<>();
        for (Path folder : folders) {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file :
                        files.filter(each -> each.toString().endsWith(".class")).toList()) {
                    String name = folder.relativize(file).toString().replaceFirst("\\.class$", "");
                    found.add(Class.forName(name.replace('/', '.'), false, PublicApi.class.getClassLoader()));
                }
            }
        }
        return of(found);
    }

    static PublicApi of(List<Class<?>> types) {
        SortedMap<String, SortedSet<String>> classes = new TreeMap<>();
        types.stream().filter(PublicApi::isPublic).forEach(type -> classes.put(type.getName(), linesOf(type)));
        return new PublicApi(classes);
    }

    /** Reads what {@link #text} wrote. */
    static PublicApi parse(String text) {
        SortedMap<String, SortedSet<String>> classes = new TreeMap<>();
        SortedSet<String> lines = new TreeSet<>();
        for (String line : text.lines().filter(each -> !each.isBlank()).toList()) {
            if (line.startsWith(INDENT)) {
                lines.add(line.strip());
            } else {
                lines = classes.computeIfAbsent(line, name -> new TreeSet<>());
            }
        }
        return new PublicApi(classes);
    }

    String text() {
        return classes.entrySet().stream()
                .map(type -> type.getKey() + "\n"
                        + String.join("\n", type.getValue()).indent(INDENT.length()))
                .collect(Collectors.joining("\n"));
    }

    List<String> missingFrom(PublicApi newer) {
        List<String> missing = new ArrayList<>();
        classes.forEach((name, lines) -> lines.stream()
                .filter(line ->
                        !newer.classes.getOrDefault(name, new TreeSet<>()).contains(line))
                .forEach(line -> missing.add(name + ": " + line)));
        return missing;
    }

    private static SortedSet<String> linesOf(Class<?> type) {
        SortedSet<String> lines = new TreeSet<>();
        lines.add(type.isInterface() ? "is an interface" : "is a class");
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
            lines.add("is open to subtypes");
        }
        supertypes(type).forEach(supertype -> lines.add("is a subtype of " + name(supertype)));
        Arrays.stream(type.getConstructors()).forEach(constructor -> lines.add("new" + parameters(constructor)));
        // Inherited members count as the class's own, so that one may move up to a supertype.
        Arrays.stream(type.getFields())
                .filter(PublicApi::isOurs)
                .forEach(field -> lines.add(describe(field, "", field.getGenericType())));
        Arrays.stream(type.getMethods())
                .filter(method -> isOurs(method) && !method.isBridge())
                .map(method -> describe(method, parameters(method), method.getGenericReturnType()))
                .filter(line -> !line.matches("(equals\\(Object\\)|hashCode\\(\\)|toString\\(\\)).*"))
                .forEach(lines::add);
        return lines;
    }

    private static Stream<Class<?>> supertypes(Class<?> type) {
        return Stream.<Class<?>>concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .flatMap(parent -> Stream.concat(Stream.<Class<?>>of(parent), supertypes(parent)))
                .filter(parent -> parent != Object.class && isPublic(parent));
    }

    private static boolean isPublic(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
    }

    private static boolean isOurs(Member member) {
        return member.getDeclaringClass().getName().startsWith("dev.sluice.");
    }

    private static String describe(Member member, String parameters, Type result) {
        return (Modifier.isStatic(member.getModifiers()) ? "static " : "") + member.getName() + parameters + ": "
                + name(result);
    }

    private static String parameters(Executable executable) {
        String thrown = names(executable.getGenericExceptionTypes());
        return "(" + names(executable.getGenericParameterTypes()) + (executable.isVarArgs() ? " as varargs)" : ")")
                + (thrown.isEmpty() ? "" : " throws " + thrown);
    }

    private static String names(Type[] types) {
        return Arrays.stream(types).map(PublicApi::name).collect(Collectors.joining(", "));
    }

    /** Sluice's own types keep their package, since two packages may have a class of one name. */
    private static String name(Type type) {
        return type.getTypeName().replaceAll("\\bjava(\\.[a-z]+)+\\.|\\bdev\\.sluice\\.", "");
    }
}

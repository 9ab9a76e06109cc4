package dev.sluice.tolerance.mailprotector.rails;

import dev.sluice.events.InvalidValue;
import dev.sluice.events.Named;
import dev.sluice.events.Typed;
import dev.sluice.kit.request.Fields;
import io.quarkus.hibernate.reactive.panache.PanacheQuery;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The paging, filter and order that a request asks of a collection. */
public final class CollectionQuery {
    private final Fields query;
    private final Map<String, String> columns;

    /** {@code columns} maps the fields that clients may name to the entity's attributes. */
    public CollectionQuery(Fields query, Map<String, String> columns) {
        this.query = query;
        this.columns = columns;
    }

    /** The page among the rows whose attribute {@code owner} is {@code ownerId}, as the array {@code name}. */
    public <T> RailsCollection<T> find(
            String name,
            Function<T, RailsXml> xml,
            BiFunction<String, Object[], PanacheQuery<T>> finder,
            String owner,
            long ownerId,
            UnaryOperator<String> storedName) {
        StringBuilder hql = new StringBuilder("where " + owner + " = ?1");
        List<Object> parameters = new ArrayList<>(List.of(ownerId));
        Optional<String> filter = column("filter_field");
        if (filter.isPresent() && query.get("filter_value").isEmpty()) {
            throw new InvalidValue("filter_field and filter_value go together");
        }
        filter.ifPresent(column -> {
            if (column.endsWith("At")) {
                throw new InvalidValue("filter_field cannot be a time. Sort by it instead.");
            }
            String value =
                    Typed.line("filter_value", query.filled("filter_value").orElse(""));
            hql.append(" and lower(coalesce(cast(").append(column).append(" as String), '')) = lower(?2)");
            parameters.add(column.equals("name") && !value.isEmpty() ? storedName.apply(value) : value);
        });
        for (String search : filter.isPresent() ? List.of("search") : List.of("search", "filter_value")) {
            query.filled(search).ifPresent(text -> {
                parameters.add(Typed.line(search, text));
                hql.append(" and locate(lower(?").append(parameters.size()).append("), lower(name)) > 0");
            });
        }
        String direction = query.choice("sort_dir", Direction.values())
                .orElse(Direction.ASC)
                .spelling();
        hql.append(" order by ")
                .append(column("sort_column").orElse("id"))
                .append(' ')
                .append(direction)
                .append(", id");
        boolean all = query.isOn("all");
        return new RailsCollection<>(
                name,
                () -> finder.apply(hql.toString(), parameters.toArray()),
                all ? 0 : query.number("offset", 0, 1_000_000_000).orElse(0L).intValue(),
                all
                        ? Integer.MAX_VALUE
                        : query.number("limit", 1, 1_000_000).orElse(50L).intValue(),
                xml);
    }

    private Optional<String> column(String parameter) {
        return query.filled(parameter).map(name -> {
            String column = columns.get(name.toLowerCase(Locale.ROOT).replace('-', '_'));
            if (column == null) {
                throw new InvalidValue("%s must be one of %s, not \"%s\""
                        .formatted(
                                parameter, String.join(", ", new TreeSet<>(columns.keySet())), Typed.shortened(name)));
            }
            return column;
        });
    }

    private enum Direction implements Named {
        ASC,
        DESC;

        @Override
        public String spelling() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}

package dev.sluice.system.benchmark.report;

import java.awt.Color;
import java.awt.Font;
import java.awt.Paint;
import java.io.IOException;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.Locale;
import java.util.Map;
import org.jfree.chart.ChartFactory;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.labels.ItemLabelAnchor;
import org.jfree.chart.labels.ItemLabelPosition;
import org.jfree.chart.labels.StandardCategoryItemLabelGenerator;
import org.jfree.chart.plot.CategoryPlot;
import org.jfree.chart.plot.PlotOrientation;
import org.jfree.chart.renderer.category.BarRenderer;
import org.jfree.chart.renderer.category.StandardBarPainter;
import org.jfree.chart.ui.RectangleInsets;
import org.jfree.chart.ui.TextAnchor;
import org.jfree.data.category.DefaultCategoryDataset;

/** Draws each server's answers a second as a bar. */
final class Chart {
    private static final Color SLUICE = new Color(0x0f6e84);
    private static final Color OTHER = new Color(0xaab2bd);
    private static final Font TEXT = new Font(Font.SANS_SERIF, Font.PLAIN, 17);

    private Chart() {}

    static void draw(Map<String, Double> rates, Path file) throws IOException {
        DefaultCategoryDataset bars = new DefaultCategoryDataset();
        rates.entrySet().stream()
                .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
                .forEach(rate -> bars.addValue(rate.getValue(), "", rate.getKey()));
        BarRenderer renderer = new BarRenderer() {
            @Override
            public Paint getItemPaint(int row, int column) {
                return bars.getColumnKey(column).toString().startsWith("Sluice") ? SLUICE : OTHER;
            }
        };
        renderer.setBarPainter(new StandardBarPainter());
        renderer.setShadowVisible(false);
        renderer.setDefaultItemLabelGenerator(
                new StandardCategoryItemLabelGenerator("{2}", NumberFormat.getIntegerInstance(Locale.US)));
        renderer.setDefaultItemLabelsVisible(true);
        renderer.setDefaultItemLabelFont(TEXT);
        renderer.setDefaultPositiveItemLabelPosition(
                new ItemLabelPosition(ItemLabelAnchor.OUTSIDE3, TextAnchor.CENTER_LEFT));

        JFreeChart chart = ChartFactory.createBarChart(
                "Answers a second", null, null, bars, PlotOrientation.HORIZONTAL, false, false, false);
        chart.getTitle().setFont(TEXT.deriveFont(Font.BOLD, 20));
        chart.setPadding(new RectangleInsets(12, 12, 12, 12));
        CategoryPlot plot = chart.getCategoryPlot();
        plot.setRenderer(renderer);
        plot.setBackgroundPaint(Color.WHITE);
        plot.setOutlineVisible(false);
        plot.getDomainAxis().setTickLabelFont(TEXT);
        plot.getDomainAxis().setMaximumCategoryLabelWidthRatio(0.5f);
        plot.getRangeAxis().setVisible(false);
        plot.getRangeAxis().setUpperMargin(0.2);
        ChartUtils.saveChartAsPNG(file.toFile(), chart, 1100, 90 + 44 * rates.size());
    }
}

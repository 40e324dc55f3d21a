package dev.switchback.testbed.report;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;

/**
 * What a PDF holds.
 *
 * @param texts each page's text, with single spaces between its words
 * @param widthMm the first page's
 * @param rightmostMm where the letter that lies furthest to the right ends
 */
record PrintedPages(List<String> texts, double widthMm, double rightmostMm) {
    private static final double MM_PER_POINT = 25.4 / 72;

    static PrintedPages of(byte[] pdf) throws IOException {
        try (PDDocument document = Loader.loadPDF(pdf)) {
            float[] rightmost = {0};
            PDFTextStripper reader = new PDFTextStripper() {
                @Override
                protected void processTextPosition(TextPosition letter) {
                    rightmost[0] = Math.max(rightmost[0], letter.getEndX());
                    super.processTextPosition(letter);
                }
            };
            List<String> texts = new ArrayList<>();
            for (int page = 1; page <= document.getNumberOfPages(); page++) {
                reader.setStartPage(page);
                reader.setEndPage(page);
                texts.add(reader.getText(document).replaceAll("[\\s\\h]+", " "));
            }
            return new PrintedPages(
                    texts, document.getPage(0).getMediaBox().getWidth() * MM_PER_POINT, rightmost[0] * MM_PER_POINT);
        }
    }

    String text() {
        return String.join(" ", texts);
    }
}

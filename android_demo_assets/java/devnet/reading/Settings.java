package devnet.reading;

/** The reader's tuned numbers. Each model's file holds its own, and {@code settings.py} explains them. */
final class Settings {

  private Settings() {}

  /** In the detector's file. */
  static final class OfPages {

    final double mostPixels;
    final double smallText;
    final double pointCertainty;
    final double lineCertainty;
    final double sureCertainty;
    final double pagePull;
    final double stepReach;
    final double sideReach;
    final double rowTolerance;
    final double wordGap;
    final double proseLength;
    final double proseFill;
    final double proseSpacing;
    final double blockGap;
    final double cropTextHeight;
    final double cutOutHeight;
    final double cropMargin;

    OfPages(Json stored) {
      mostPixels = stored.number("most_pixels");
      smallText = stored.number("small_text");
      pointCertainty = stored.number("point_certainty");
      lineCertainty = stored.number("line_certainty");
      sureCertainty = stored.number("sure_certainty");
      pagePull = stored.number("page_pull");
      stepReach = stored.number("step_reach");
      sideReach = stored.number("side_reach");
      rowTolerance = stored.number("row_tolerance");
      wordGap = stored.number("word_gap");
      proseLength = stored.number("prose_length");
      proseFill = stored.number("prose_fill");
      proseSpacing = stored.number("prose_spacing");
      blockGap = stored.number("block_gap");
      cropTextHeight = stored.number("crop_text_height");
      cutOutHeight = stored.number("cut_out_height");
      cropMargin = stored.number("crop_margin");
    }
  }

  /** In a line model's file. */
  static final class OfLines {

    final double beam;
    final double floor;
    final double sureSpace;
    final double languageWeight;
    final double symbolBonus;
    final double mostCost;
    final double ownWordsShare;
    final double inkLevel;
    final double unsureBelow;
    final double[] confidence;

    OfLines(Json stored) {
      beam = stored.number("beam");
      floor = stored.number("floor");
      sureSpace = stored.number("sure_space");
      languageWeight = stored.number("language_weight");
      symbolBonus = stored.number("symbol_bonus");
      mostCost = stored.number("most_cost");
      ownWordsShare = stored.number("own_words_share");
      inkLevel = stored.number("ink_level");
      unsureBelow = stored.number("unsure_below");
      confidence = stored.get("confidence").items.stream().mapToDouble(Json::number).toArray();
    }
  }
}

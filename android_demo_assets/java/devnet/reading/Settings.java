package devnet.reading;

/** The reader's sizes and tuned numbers. Each model's file holds its own, and {@code settings.py} explains them. */
final class Settings {

  private Settings() {}

  /** In the detector's file. */
  static final class OfPages {

    final double[][] tiles;
    final int tileMargin;
    final double mostPixels;
    final double smallText;
    final double faintestDetail;
    final double detailOverGrain;
    final double explainedReach;
    final double tallestExplaining;
    final double pointCertainty;
    final double lineCertainty;
    final double sureCertainty;
    final double pagePull;
    final double uprightVotes;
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
      tiles = stored.get("tiles").rows();
      tileMargin = (int) stored.number("tile_margin");
      mostPixels = stored.number("most_pixels");
      smallText = stored.number("small_text");
      faintestDetail = stored.number("faintest_detail");
      detailOverGrain = stored.number("detail_over_grain");
      explainedReach = stored.number("explained_reach");
      tallestExplaining = stored.number("tallest_explaining");
      pointCertainty = stored.number("point_certainty");
      lineCertainty = stored.number("line_certainty");
      sureCertainty = stored.number("sure_certainty");
      pagePull = stored.number("page_pull");
      uprightVotes = stored.number("upright_votes");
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

    final double[] widths;
    final double usualRoom;
    final double mostSqueeze;
    final int beam;
    final double floor;
    final double sureSpace;
    final double languageWeight;
    final double symbolBonus;
    final double mostCost;
    final double leastWeight;
    final double unknownWordShare;
    final double ownWordsShare;
    final double secondLookBelow;
    final double[][] views;
    final double otherDigits;
    final double inkLevel;
    final double unsureBelow;
    final double[] confidence;
    final double[] confidenceWithoutLanguage;
    final double[] confidenceOfDigits;
    final double[] confidenceWithOwnWords;

    OfLines(Json stored) {
      widths = stored.get("widths").numbers();
      usualRoom = stored.number("usual_room");
      mostSqueeze = stored.number("most_squeeze");
      beam = (int) stored.number("beam");
      floor = stored.number("floor");
      sureSpace = stored.number("sure_space");
      languageWeight = stored.number("language_weight");
      symbolBonus = stored.number("symbol_bonus");
      mostCost = stored.number("most_cost");
      leastWeight = stored.number("least_weight");
      unknownWordShare = stored.number("unknown_word_share");
      ownWordsShare = stored.number("own_words_share");
      secondLookBelow = stored.number("second_look_below");
      views = stored.get("views").rows();
      otherDigits = stored.number("other_digits");
      inkLevel = stored.number("ink_level");
      unsureBelow = stored.number("unsure_below");
      confidence = stored.get("confidence").numbers();
      confidenceWithoutLanguage = stored.get("confidence_without_language").numbers();
      confidenceOfDigits = stored.get("confidence_of_digits").numbers();
      confidenceWithOwnWords = stored.get("confidence_with_own_words").numbers();
    }
  }

  /** Of the strip that a line model's normaliser makes. */
  static final class StripSize {

    final int height;
    final int textHeight;
    final int middle;
    final double share;
    final int block;

    StripSize(Json stored) {
      height = (int) stored.number("height");
      textHeight = (int) stored.number("text_height");
      middle = (int) stored.number("middle");
      share = stored.number("share");
      block = (int) stored.number("block");
    }
  }
}

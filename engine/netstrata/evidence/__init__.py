"""Whether communities are more than chance would give: levels, single communities and single nodes."""

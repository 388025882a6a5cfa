"""Checks an uploaded logo and makes a small, plain PNG of it."""

import io

from django.core.exceptions import ValidationError
from django.core.files import File

MAX_LOGO_MEGABYTES = 5
MAX_LOGO_MEGAPIXELS = 25
_FORMATS = ("PNG", "JPEG", "WEBP", "GIF")
# About 600 dots to the inch at the size at which it is printed.
_PRINTED_PIXELS = (1400, 280)


def logo_png(upload: File) -> bytes:
    """Upright, on white, and without the metadata or anything else that the file held. Raises ValidationError."""
    from PIL import Image, ImageFile, ImageOps

    # Importing WeasyPrint turns this on for the whole process, and half a logo would then pass.
    ImageFile.LOAD_TRUNCATED_IMAGES = False
    if upload.size > MAX_LOGO_MEGABYTES * 1024 * 1024:
        raise ValidationError(f"The file is larger than {MAX_LOGO_MEGABYTES} MB. Save it at a smaller size.")
    too_large = ValidationError(f"The image has over {MAX_LOGO_MEGAPIXELS} million pixels. Save it smaller.")
    try:
        with Image.open(upload, formats=_FORMATS) as opened:
            if opened.width * opened.height > MAX_LOGO_MEGAPIXELS * 1_000_000:
                raise too_large
            image = ImageOps.exif_transpose(opened)
            if image.mode == "I;16":
                # Pillow would clip 16-bit grey to white rather than scale it.
                image = image.point(lambda level: level / 257)
            image = image.convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, SyntaxError, ValueError):
        raise ValidationError("This is not a PNG, JPEG, WebP or GIF image, or it is damaged.") from None
    image.thumbnail(_PRINTED_PIXELS, Image.Resampling.LANCZOS)
    plain, out = Image.new("RGB", image.size, "white"), io.BytesIO()
    plain.paste(image, mask=image)
    plain.save(out, "PNG", optimize=True)
    return out.getvalue()

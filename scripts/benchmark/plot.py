"""Draws frame times as an SVG bar chart."""
LEFT, WIDTH, BAR = 215, 440, 17


def chart(scenes: dict[str, dict[str, tuple[float, float]]]) -> str:
    """Each scene has, for each renderer, its ms without shadows and with them."""
    scale = WIDTH / max(with_ for bars in scenes.values() for _, with_ in bars.values())
    parts = ['<text x="12" y="22" font-weight="bold">Milliseconds a frame on llvmpipe</text>'
             f'<text x="{LEFT + WIDTH + 45}" y="22" text-anchor="end" fill="#555">'
             'pale: without shadows; dark: what they add</text>']
    y = 42
    for scene, bars in scenes.items():
        parts.append(f'<text x="12" y="{y + 13}" font-weight="bold">{scene}</text>')
        for renderer, (without, with_) in bars.items():
            color = "#1f6fd0" if renderer == "Gnomon" else "#777"
            plain = min(without, with_) * scale
            parts.append(
                f'<text x="{LEFT - 8}" y="{y + 13}" text-anchor="end">{renderer}</text>'
                f'<rect x="{LEFT}" y="{y}" width="{plain:.1f}" height="{BAR}" fill="{color}" '
                f'opacity="0.35"/><rect x="{LEFT + plain:.1f}" y="{y}" '
                f'width="{with_ * scale - plain:.1f}" height="{BAR}" fill="{color}"/>'
                f'<text x="{LEFT + with_ * scale + 6:.1f}" y="{y + 13}">{with_:.0f}</text>')
            y += BAR + 3
        y += 12
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 57}" height="{y}" '
            'font-family="DejaVu Sans, sans-serif" font-size="12">\n'
            '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(parts) + "\n</svg>\n")

"""Writes one simulated spectrum and one simulated matrix in every format, into fixtures/. Needs NumPy and SciPy."""
import gzip, struct, zipfile
from pathlib import Path
import numpy as np
import scipy.io

FOLDER = Path(__file__).parent / "fixtures"
X = 500 + 2.5 * np.arange(16)
Y = np.round(0.05 + 0.8 * np.exp(-(((X - 520) / 10) ** 2)), 4)
WAVELENGTHS = np.array([500.0, 510, 520, 530, 540])
DELAYS = np.array([-1, 0, 0.5, 1, 10, 100])
Z = np.outer(np.arange(1, 6), np.arange(6) - 1.5) / 1000


def write(name, content, encoding="utf-8"):
    (FOLDER / name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))


def pairs(pattern):
    return "".join(pattern.format(x=x, y=y) for x, y in zip(X, Y))


def row(values, gap):
    return gap.join(f"{value:g}" for value in values)


def rows(axis, matrix, gap):
    return "".join(row([first, *rest], gap) + "\n" for first, rest in zip(axis, matrix))


def spectra_as_text():
    tabs = pairs("{x:.2f}\t{y:.4f}\n")
    write("plain.csv", "Wavelength (nm),Absorbance\n" + pairs("{x:g},{y:g}\n"))
    write("plain.csv.gz", gzip.compress((FOLDER / "plain.csv").read_bytes(), mtime=0))
    log = "\r\nDye,\r\nCollection Time: 1/2/2020 3:04:05 PM\r\nStart (nm)    500.0\r\n<Current Wavelength> , 537.5\r\n"
    write("cary.csv", "Dye,,\r\nWavelength (nm),Abs,\r\n" + pairs("{x:g},{y:g},\r\n") + log)
    keys = "TITLE\tDye\nORIGIN\tJASCO\nDELTAX\t2.5\nXUNITS\tNANOMETERS\nYUNITS\tABSORBANCE\nNPOINTS\t16\n"
    write("jasco.txt", keys + "XYDATA\n" + tabs + "\n##### Extended Information\n[Comments]\nBand width\t2.0 nm\n")
    graph = "#HDR\n-1\n-1\n#GR\nnm\nA\n1.0\n0.0\n500.0\n2.5\n16\n8\n0.85\n0.0647\n#DATA\n"
    write("perkinelmer.asc", "PE UV       SPECTRUM    ASCII\n   -1\ndye.asc\n320.0\n1\n0\n0\n3350/2 860.8/2\n" + graph + tabs)
    write("shimadzu.txt", '"Dye - RawData"\n"Wavelength nm.","Abs."\n' + pairs("{x:.2f},{y:.4f}\n"))
    write("shimadzu-bare.txt", pairs(" {x:.2f}   {y:.4f}\n"))
    ocean = "SpectraSuite Data File\n+++++\nSpectra Averaged: 15\nNumber of Pixels in Processed Spectrum: 16\n"
    marked = ">>>>>Begin Processed Spectral Data<<<<<\n" + tabs.replace(".", ",") + ">>>>>End Processed Spectral Data<<<<<\n"
    write("ocean.txt", ocean + marked)
    avantes = "Integration time [ms]: 6.00\nData measured with spectrometer [name]: Gerät 1\0\0\0\n"
    headings = "Wave   ;Sample   ;Dark     ;Reference;Absorbance\n[nm]   ;[counts] ;[counts] ;[counts] ;[A.U]\n\n"
    write("avantes.txt", avantes + headings + pairs(" {x:.2f};  900.5;   10.5; 1000.5; {y:.4f}\n"), "cp1252")
    write("photochemcad.txt", "# Simulated, in the layout of PhotochemCAD 2\n#\n##Wavelength (nm)\tMolar Extinction (cm-1/M)\n" + tabs)
    scan = "Labels,Dye,\nType,Emission Scan,\nStart,500.00,\nStop,537.50,\nStep,2.50,\nFixed/Offset,450.00,\nXaxis,Wavelength,\nYaxis,Counts,\n\n"
    write("edinburgh.txt", scan + pairs("{x:.2f},{y:.8E},\n"))


def jcamp():
    def letter(value, positive, negative):
        digits = str(abs(value))
        return (negative if value < 0 else positive)[int(digits[0])] + digits[1:]

    counts = [round(y * 1e4) for y in Y]
    head = "##XUNITS=NANOMETERS\n##YUNITS=ABSORBANCE\n##FIRSTX=500\n##LASTX=537.5\n##N_POINTS=16\n"
    lines = ""
    for first in (0, 8, 15):
        part = counts[first : first + 9]
        differences = [letter(b - a, "%JKLMNOPQR", "%jklmnopqr") for a, b in zip(part, part[1:])]
        lines += f"{X[first]:g}" + letter(part[0], "@ABCDEFGHI", "@abcdefghi") + "".join(differences) + "\n"
    packed = f"##TITLE=Dye\n##JCAMP-DX=4.24 $$ simulated\n{head}##YFACTOR=0.0001\n##XYDATA=(X++(Y..Y))\n{lines}##END=\n"
    write("compressed.jdx", packed)
    listed = f"##TITLE=Listed\n{head}##XYPOINTS=(XY..XY)\n" + pairs("{x:g}, {y:g}\n") + "##END=\n"
    write("linked.jdx", "##TITLE=Both\n##DATA TYPE=LINK\n##BLOCKS=2\n" + listed + packed + "##END=\n")


def spc():
    header = struct.pack("<BBBbIddIBB", 0, 0x4B, 0, 1, 16, X[0], X[-1], 1, 3, 2).ljust(512, b"\0")
    write("galactic.spc", header + bytes(32) + np.round(Y * 2**31).astype("<i4").tobytes())
    header = struct.pack("<BBBbIddIBBB", 0x94, 0x4B, 0, -128, 6, 0, 0, 5, 25, 0, 3).ljust(512, b"\0")
    scans = [struct.pack("<BbHf", 0, -128, 0, z).ljust(32, b"\0") + values.astype("<f4").tobytes() for z, values in zip(WAVELENGTHS, Z)]
    write("galactic-matrix.spc", header + DELAYS.astype("<f4").tobytes() + b"".join(scans))

    end, free = 0xFFFFFFFE, 0xFFFFFFFF
    def entry(name, kind, right=free, child=free, start=end, size=0):
        links = struct.pack("<HBBIII", 2 * len(name) + 2, kind, 1, free, right, child)
        return (name.encode("utf-16le").ljust(64, b"\0") + links).ljust(116, b"\0") + struct.pack("<IQ", start, size)
    def table(*links):
        return struct.pack(f"<{len(links)}I", *links).ljust(512, b"\xff")
    directory = entry("Root Entry", 5, child=1, start=4, size=256) + entry("DataSpectrumStorage", 1, child=2) + entry("Data", 1, child=3)
    directory += entry("X Data.1", 2, right=4, start=0, size=128) + entry("Y Data.1", 2, start=2, size=128)
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(16) + struct.pack("<5H10x9I", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, 3, 1, end, 0, 0)
    body = table(0xFFFFFFFD, 2, end, end, end) + directory.ljust(1024, b"\0") + table(1, end, 3, end)
    write("shimadzu.spc", header.ljust(512, b"\xff") + body + (X.tobytes() + Y.tobytes()).ljust(512, b"\0"))


def matrices():
    write("glotaran-time.ascii", f"Simulated\n\nTime explicit\nIntervalnr 6\n\t{row(DELAYS, chr(9))}\n" + rows(WAVELENGTHS, Z, "\t"))
    wrapped = "".join(row([delay, *values[:2]], " ") + "\n" + row(values[2:], " ") + "\n" for delay, values in zip(DELAYS, Z.T))
    write("glotaran-wavelength.ascii", f"\n\n Wavelength Explicit\n intervalnr  5\n{row(WAVELENGTHS, ' ')}\n" + wrapped)
    footer = "file info:Date: January 2, 2020\nNumber of scans: 2\nTime units: ps\nZ axis title: dA\n"
    write("surface-xplorer.csv", row([0, *DELAYS], ",") + "\n" + rows(WAVELENGTHS, Z, ",") + footer)
    titles = "XAxisTitle Wavelength (nm)\nYAxisTitle Delay (ps)\n"
    write("light-conversion.dat", titles + row([0, *WAVELENGTHS], " ") + "\n" + rows(DELAYS, Z.T, " "))
    write("kimopack.SIA", "time\t" + row(WAVELENGTHS, "\t") + "\n" + rows(DELAYS, Z.T, "\t"))
    units = "nm\t" + "\t".join(["CPS"] * 4) + "\n"
    write("horiba.dat", "Wavelength\t400\t410\t420\t430\n" + units + rows(WAVELENGTHS, 1e6 * Z[:, 2:], "\t"))

    def text(words):
        return struct.pack(">I", len(words)) + words.encode()
    def axis(label, unit, values):
        return text(label) + text(unit) + struct.pack(">I", len(values)) + values.astype(">f8").tobytes()
    axes = axis("Wavelength", "nm", WAVELENGTHS) + axis("Time", "ps", DELAYS)
    write("surface-xplorer.ufs", text("Version2") + axes + text("DA") + struct.pack(">3I", 0, 5, 6) + Z.astype(">f8").tobytes() + text("Simulated"))


def containers():
    np.save(FOLDER / "columns.npy", np.asfortranarray(np.column_stack([X, Y])))
    np.save(FOLDER / "rows.npy", np.array([X, Y], ">f8"))
    np.save(FOLDER / "records.npy", np.rec.fromarrays([X, Y], names="wavelength,absorbance"))
    np.save(FOLDER / "objects.npy", np.array([{}], object))
    np.savez_compressed(FOLDER / "matrix.npz", dA=Z, delay=DELAYS, wavelength=WAVELENGTHS.astype("<i4"), sample="Simulated")
    data = {"wl": WAVELENGTHS, "t": DELAYS, "signal": Z, "info": {"shots": 500, "name": "Simulated"}}
    scipy.io.savemat(FOLDER / "struct.mat", {"data": data}, do_compression=True)
    w = np.array([2000.0, 2010, 2020])
    scipy.io.savemat(FOLDER / "complex.mat", {"w1": w, "w3": w + 1, "R": np.arange(9).reshape(3, 3) * (1 - 2j)})

    cells = "".join(f'<row r="{k + 4}"><c r="B{k + 4}"><v>{x}</v></c><c r="C{k + 4}"><f>D1</f><v>{y}</v></c></row>' for k, (x, y) in enumerate(zip(X, Y)))
    title = '<row r="1"><c r="A1" t="inlineStr"><is><t>Dye &amp; solvent</t></is></c></row>'
    headings = '<row r="3"><c r="B3" t="s"><v>0</v></c><c r="C3" t="s"><v>1</v></c></row>'
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    parts = {
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{office}"><sheets><sheet name="Dye" sheetId="1" r:id="rId1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships><Relationship Id="rId1" Type="{office}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>',
        "xl/sharedStrings.xml": f"<sst {main}><si><r><t>Wavelength</t></r><r><t> (nm)</t></r></si><si><t>Absorbance</t></si></sst>",
        "xl/worksheets/sheet1.xml": f"<worksheet {main}><sheetData>{title}{headings}{cells}</sheetData></worksheet>",
    }
    with zipfile.ZipFile(FOLDER / "workbook.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        for path, xml in parts.items():
            archive.writestr(path, xml)


for make in (spectra_as_text, jcamp, spc, matrices, containers):
    make()

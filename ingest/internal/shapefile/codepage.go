package shapefile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"netpipe/network"
)

// decoder returns the function that turns a table's text into UTF-8. The .cpg
// file decides, else the header's language byte, else each cell's own bytes.
func decoder(file, cpg string, language byte, log *network.Log) func([]byte) string {
	page := codePage(cpg)
	if page == nil {
		page = codePage(languagePage(language))
	}
	return func(text []byte) string {
		page := page
		if page == nil || page == encoding.Nop {
			if utf8.Valid(text) {
				return string(text)
			}
			if page != nil { // a fixed width can cut the last letter in two
				return strings.ToValidUTF8(string(text), "\ufffd")
			}
			log.Guessf("%s is not UTF-8 and no .cpg file names a known code page, so it is read as Windows-1252", file)
			page = charmap.Windows1252
		}
		decoded, _ := page.NewDecoder().Bytes(text) // what does not decode is replaced
		return string(decoded)
	}
}

// codePage returns the encoding with a name such as "UTF-8", "ANSI 1251" or "88591", or nil.
func codePage(name string) encoding.Encoding {
	switch strings.ToUpper(strings.Trim(name, "\ufeff \t\r\n")) {
	case "":
		return nil
	case "UTF-8", "UTF8", "65001":
		return encoding.Nop
	case "932", "CP932", "SJIS", "SHIFT_JIS":
		return japanese.ShiftJIS
	case "936", "CP936", "GBK", "GB2312":
		return simplifiedchinese.GBK
	case "949", "CP949", "EUC-KR":
		return korean.EUCKR
	case "950", "CP950", "BIG5":
		return traditionalchinese.Big5
	}
	for _, page := range charmap.All {
		if number := digits(name); len(number) > 2 && digits(fmt.Sprint(page)) == number {
			return page
		}
	}
	return nil
}

func digits(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return !unicode.IsDigit(r) }), "")
}

// languagePage names the code page of a language byte. It leaves out "the
// system's own", 0x57, which writers set whatever they wrote.
func languagePage(language byte) string {
	return map[byte]string{
		0x01: "437", 0x02: "850", 0x03: "1252", 0x13: "932", 0x26: "866", 0x4d: "936", 0x4e: "949", 0x4f: "950",
		0x64: "852", 0x65: "866", 0xc8: "1250", 0xc9: "1251", 0xca: "1254", 0xcb: "1253", 0xcc: "1257",
	}[language]
}

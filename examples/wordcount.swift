// ifj23: extensions=all,CLASSIC

// Counts the lines, words and digits of its input, in the style of a C textbook.

let eof = -1
var line = ""
var position = 1

// The next byte of the input, or `eof`.
func getchar() -> Int {
    if position > length(line) {
        if let next = readString() {
            (line, position) = (next, 0)
        } else {
            return eof
        }
    }
    return ord(substring(of: line, startingAt: position, endingBefore: ++position) ?? "\n")
}

var digits: [10 of Int] = .init(repeating: 0)
var lines = 0, words = 0, c: Int
var hash = 5381u
var inWord = false

while (c = getchar()) != eof {
    hash = hash * 33 ^ UInt(c)
    if c == '\n' {
        ++lines
    }
    if c == ' ' || c == '\n' || c == '\t' {
        inWord = false
        continue
    }
    if !inWord {
        (inWord = true, words++)
    }
    if c >= '0' && c <= '9' {
        digits[c - '0']++
    }
}
write(lines, " lines, ", words, " words, hash ", hash, "\n")

// Looks for two digits that are equally common.
for (var i = 0; i < 10; i++) {
    for (var j = 9; j > i; j--) {
        if digits[i] > 0 && digits[i] == digits[j] {
            write(i, " and ", j, " each occur ", digits[i], " times\n")
            goto done
        }
    }
}
write("no two digits are equally common\n")
done:
write("done\n")

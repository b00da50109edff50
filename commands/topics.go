package commands

// A topic is a HELP page about something that several commands share.
type topic struct {
	name, summary, text string
}

func topics() []topic {
	return []topic{
		{"FORMULAS", "the questions that SEARCH answers", formulasTopic},
		{"NAMES", "files, areas and zones", namesTopic},
		{"PATTERNS", "keywords, delimiters and pictures", patternsTopic},
		{"PROCEDURES", "LOG files, and how to replay them", proceduresTopic},
		{"QUOTING", "blanks and quotes on a command line", quotingTopic},
	}
}

const formulasTopic = `A formula is a question put to every record. It computes a whole number, and
anything but 0 means yes. Without formulas, SEARCH asks for any keyword.

  A1, A2, ...  how many times that keyword occurs in the item
  Z1, Z2, ...  in how many items of the record that earlier formula holds

The operators, from those that bind first; parentheses change the order:

  !  NOT
  *  /           (dividing by 0 gives 0)
  +  -
  =  <>  <  <=  >  >=
  .  &  AND
  ,  |  OR

A formula with an A in it is tried on each item; one with only Zs, once on the
record. Without item delimiters, the whole record is one item.

  A1.A2      both keywords in the same item
  A1.!A2     the first keyword without the second
  A1+A2>=3   three occurrences or more between them
  Z1.Z2      a record that answers both questions, in whichever items`

const namesTopic = `A name is read as the first of these that it fits:

  X.'my notes'  dir/a  a.txt   a file on disk: quoted after X., or with a path
                               separator, or with a usual extension; a folder
                               means all the texts under it
  T                            the terminal, always in UTF-8
  -                            standard input or output
  W  W.2  ...                  the work zone, counted from its top
  L  I  B                      likewise: LOGs, SEARCH's hit lists, backups
  S.NAME  S.'OWNER.NAME'       the shared SIGMA area: yours, or someone else's
  NAME  M.NAME                 your MEMO area; to read a bare NAME that is not
                               there, sigma tries the disk

Case does not matter in stored names. * stands for any characters and ? for one.
An empty answer to OUTPUT-FILE:= puts a new file on top of the work zone.
A stored file that is overwritten or pushed out goes to the backup zone.

SIGMA_HOME is the folder of the MEMO area, SIGMA_SHARED that of the SIGMA area,
and SIGMA_USER your name as an owner.`

const patternsTopic = `Keywords and delimiters match as they are written, with their blanks. These
are the exceptions, and -F switches them off for keywords:

  \n                     the end of a line, be it LF, CRLF or CR
  \t  \r                 a tab, a CR
  \\  \{  \.  \$         that very character
  {N}  {A}               one of 0-9, one of a-z
  {digit}  {letter}  {lower}  {upper}  {space}  {any}
  {hiragana}  {katakana}  {kanji}
                         one character of that kind
  {[a-zぁ-ん]}  {[^。]}  one character in the set, or not in it
  {kanji:2}              two in a row
  {/春|秋の?風/}         a whole keyword: a regular expression (RE2); also -e
  春...秋                in a keyword: 春, then later in the item 秋

Composed and decomposed letters match each other, as do the JIS and Windows
forms of signs such as 〜 and ～. --exact tells them apart.`

const proceduresTopic = `The shell records each dialogue, from the first command to END, and END puts
the record on the log zone as L. It lists the prompts and the answers that
worked:

  DO:LIST
  FILE:=W.2
  DO:END

Any file like this is a procedure. .L replays the last dialogue; .NAME ARG... and
sigma run NAME ARG... replay one that you kept or wrote. In an answer:

  ${1}  ${2}  ...       an argument, always as a single value
  ${?}                  whatever the user types at that point
  ${$}  ${LF}  ${CR}    a dollar sign, a line feed, a carriage return

Empty lines and lines that begin with # are skipped, and the numbers in prompts
need not be right. The replay stops at the first error or unexpected prompt.
Procedures may call procedures, 32 deep. The current LOG gets the commands that
a procedure ran, not the line that called it.

ECHO prints headings, and shows or hides the replayed lines. TSS and EDIT start
other programs, so a procedure asks you first unless run with --allow-tss.`

const quotingTopic = `An answer to a prompt is taken whole, and needs no quotes. A command line in
the shell is cut into words at blanks:

  SEARCH " WENN ... AUCH " MANN.*    quotes, " or ', keep blanks in a word
  SEARCH 'geht''s' MANN.*            a quote is doubled inside its own kind
  SEARCH geht's MANN.*               within a word, a quote is just a character
  SEARCH -d \n\n 猫 X.'my cats.txt'  backslashes and quoted names stay as typed
  SEARCH "-san" LETTERS              a quoted word is never a flag

Flags may come before or after the operands. After --, nothing is a flag.`

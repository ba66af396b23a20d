int main(void) { // warning: no-break space
　　int​ x = sizeof " ";
  return﻿ x; // exit: 3
}

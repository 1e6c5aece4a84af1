"""Write a problem's working once; get personal papers, cribs and fair marks."""
